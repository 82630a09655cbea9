/** H2's error codes. */
package org.h2.api;
