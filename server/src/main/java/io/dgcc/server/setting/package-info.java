/** PostgreSQL's run-time parameters, which SET, RESET and SHOW are about. */
@NullMarked
package io.dgcc.server.setting;

import org.jspecify.annotations.NullMarked;
