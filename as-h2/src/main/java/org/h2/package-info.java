/**
 * The entry points by which applications and libraries know H2. They lead to dgcc, and hold none of
 * H2's code.
 */
package org.h2;
