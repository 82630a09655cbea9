/** The backend of a session in this JVM. A server runs it too, for each remote connection. */
@NullMarked
package io.dgcc.driver.local;

import org.jspecify.annotations.NullMarked;
