/** What the engine hands to a log, and takes back in a replay. Nothing here knows about files. */
@NullMarked
package io.dgcc.engine.journal;

import org.jspecify.annotations.NullMarked;
