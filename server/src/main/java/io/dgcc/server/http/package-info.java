/** The HTTP port: Avatica's protocols, the health check and the monitoring figures. */
@NullMarked
package io.dgcc.server.http;

import org.jspecify.annotations.NullMarked;
