package io.dgcc.engine.journal;

import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.RowWriter;
import java.util.List;

/**
 * The database between two batches. Every commit so far has gone to the journal.
 *
 * @param uncommitted the writers of the open transactions, whose changes are in the rows already
 * @param lastCallNumber the highest number that any call has been given
 */
public record Boundary(Catalog catalog, List<RowWriter> uncommitted, long lastCallNumber) {}
