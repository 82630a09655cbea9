/**
 * Makes dgcc's driver look like H2's: its URLs, defaults, name and errors. Each JDBC object
 * forwards to the driver's own. Applications use the classes of {@code org.h2}, and none of these.
 */
package io.dgcc.h2;
