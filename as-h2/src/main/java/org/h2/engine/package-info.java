/** H2's version. */
package org.h2.engine;
