/**
 * Older versions of rows, so that snapshots read beside writers. {@code Versions} opens with the
 * rules and an example.
 */
@NullMarked
package io.dgcc.storage.version;

import org.jspecify.annotations.NullMarked;
