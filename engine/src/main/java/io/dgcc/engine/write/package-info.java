/**
 * INSERT, UPDATE, DELETE and MERGE, with the constraints that they keep. A write that fails leaves
 * its changes for its caller to undo.
 */
@NullMarked
package io.dgcc.engine.write;

import org.jspecify.annotations.NullMarked;
