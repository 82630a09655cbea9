/**
 * Tables with their indexes, the catalogue that names them, and the writer through which every
 * change goes, so that it can be undone.
 */
@NullMarked
package io.dgcc.storage.table;

import org.jspecify.annotations.NullMarked;
