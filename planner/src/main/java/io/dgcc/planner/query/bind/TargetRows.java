package io.dgcc.planner.query.bind;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.Operator;

/**
 * The rows that a write works on. The reads are declared; the write declares the rest.
 *
 * @param rows stands on each row in turn; it does not expect the table to change while it runs
 * @param slot where {@link Frame#slots} holds the target's row, or -1 for a source row of a MERGE
 *     that matches none
 * @param values the expressions that were asked for, to be evaluated inside the receiver
 * @param keyPrefixes at least one; the primary key of each row starts with one of these, which may
 *     be empty
 * @param single whether there is at most one row, after which nothing more is read
 */
public record TargetRows(
    Operator rows,
    int slot,
    ImmutableList<Expr> values,
    ImmutableList<ImmutableList<Expr>> keyPrefixes,
    boolean single) {}
