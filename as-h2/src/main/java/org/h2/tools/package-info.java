/** Those of H2's tools that applications and their tests call. */
package org.h2.tools;
