/** What the JDBC classes ask of a session, whether it is in this JVM or on a server. */
@NullMarked
package io.dgcc.driver.backend;

import org.jspecify.annotations.NullMarked;
