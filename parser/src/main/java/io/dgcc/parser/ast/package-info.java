/**
 * Statements are records; the queries and expressions inside them are Calcite's {@code SqlNode}s,
 * in the shapes below. No node occurs twice in a tree. "Operator" means one of {@code
 * SqlStdOperatorTable}, or one of the same name and kind.
 *
 * <h2>Leaves</h2>
 *
 * <ul>
 *   <li>{@code NULL}, {@code TRUE}, {@code FALSE}, {@code UNKNOWN}: Calcite's {@code SqlLiteral}.
 *       Every other literal is a {@link TextLiteral}. A minus directly before a number, or before
 *       an interval's string, is part of its text.
 *   <li>{@code ?} and {@code ?1}: {@code SqlDynamicParam}, counted from 0.
 *   <li>Names, {@code *} and {@code t.*}: {@code SqlIdentifier}.
 * </ul>
 *
 * <h2>Operators, with H2's precedence</h2>
 *
 * <ul>
 *   <li>{@code AND}, {@code OR}: two operands each; a chain is a balanced tree in written order.
 *   <li>{@code NOT}, the six comparisons, {@code PLUS}, {@code MINUS}, {@code MULTIPLY}, {@code
 *       DIVIDE}, {@code PERCENT_REMAINDER}, {@code CONCAT}, {@code UNARY_MINUS} (a unary plus is
 *       dropped), {@code IS [NOT] NULL | TRUE | FALSE | UNKNOWN | DISTINCT FROM}, {@code
 *       [SYMMETRIC_][NOT_]BETWEEN}, {@code EXISTS}, {@code ROW} (also for {@code (a, b)}), {@code
 *       ARRAY_VALUE_CONSTRUCTOR}, {@code ARRAY_QUERY}, {@code ITEM} for {@code a[i]}.
 *   <li>{@code LIKE(text, pattern [, escape])}; {@code NOT LIKE} is {@code NOT} around it.
 *   <li>{@code IN} and {@code NOT_IN}: the right side is a query or a {@code SqlNodeList}, which
 *       may be empty. {@code SOME_EQ}, {@code ALL_GT} and their kin: the right side is a query. See
 *       also {@link QuantifiedDistinct}.
 *   <li>{@code SqlCase}, which keeps the value of {@code CASE value WHEN}; there, an item of the
 *       WHEN list is a {@code SqlNodeList} if it names several values. A missing ELSE is NULL.
 *   <li>A scalar subquery is the bare query, as Calcite's validator expects.
 * </ul>
 *
 * <h2>Functions</h2>
 *
 * <p>Every function is a {@code SqlBasicCall} of a {@code SqlUnresolvedFunction}, whose {@code
 * getSqlIdentifier()} has the schema too. {@code DISTINCT} is the call's quantifier, and {@code
 * COUNT(*)} has a star operand. Special syntax becomes positional; a quoted word here is a string
 * {@link TextLiteral} in upper case:
 *
 * <ul>
 *   <li>{@code CAST(x, type)} with a {@link TypeLiteral}, also for {@code ::} and {@code CONVERT}.
 *   <li>{@code EXTRACT('YEAR', x)}, {@code DATE_TRUNC('DAY', x)}, and {@code DATEADD}, {@code
 *       DATEDIFF}, {@code TIMESTAMPADD}, {@code TIMESTAMPDIFF} with {@code ('DAY', a, b)}. A prefix
 *       {@code SQL_TSI_} is dropped.
 *   <li>{@code TRIM(x [, characters])}; with LEADING it is {@code LTRIM}, with TRAILING {@code
 *       RTRIM}. {@code SUBSTRING(x, from [, length])}, {@code POSITION(needle, x)}, {@code
 *       OVERLAY(x, placing, from [, length])}.
 *   <li>{@code CURRENT_DATE}, {@code CURRENT_TIME}, {@code CURRENT_TIMESTAMP}, {@code LOCALTIME},
 *       {@code LOCALTIMESTAMP}, {@code CURRENT_USER}, {@code SESSION_USER}, {@code SYSTEM_USER},
 *       {@code CURRENT_SCHEMA}, {@code CURRENT_CATALOG}: calls, with or without parentheses. Bare
 *       {@code USER} and {@code SYSDATE} are identifiers, since columns may have those names.
 *   <li>{@code NEXT VALUE FOR s.q} is {@code NEXT_VALUE_FOR('S', 'Q')}, with a string for each part
 *       of the name, in its exact case; likewise {@code CURRENT_VALUE_FOR}.
 *   <li>{@code ILIKE(text, pattern [, escape])}; {@code ~(text, pattern)} for {@code REGEXP} and
 *       {@code ~}, with a third operand {@code 'i'} for {@code ~*}; {@code AT_TIME_ZONE(x [,
 *       zone])}.
 *   <li>{@code x = ANY(array)} is {@code ANY_OF(x, '=', array)}; likewise {@code ALL_OF}. The
 *       comparison is one of {@code = <> < <= > >=}.
 *   <li>{@code x DAY}, and {@code INTERVAL x DAY} where x is no string or number, are {@code
 *       CAST(x, INTERVAL DAY)}.
 *   <li>{@code LISTAGG(x [, separator])} and {@code GROUP_CONCAT(x [, separator])}.
 * </ul>
 *
 * <p>Around a function, from the inside out: {@code WITHIN_GROUP(call, orderList)}, also for an
 * {@code ORDER BY} among the arguments; {@code FILTER(call, condition)}; {@code IGNORE_NULLS(call)}
 * or {@code RESPECT_NULLS(call)}; {@code OVER(call, SqlWindow or name)}. The call may be a {@link
 * CallWithOptions}, and the window a {@link GroupsWindow}.
 *
 * <h2>Queries, as Calcite's own parser builds them</h2>
 *
 * <ul>
 *   <li>{@code SqlSelect}, whose FROM may be absent. {@code TABLE t} is {@code SELECT * FROM t}.
 *       Its hints are the values of {@code DISTINCT ON}, and a star may be a {@link StarExcept}.
 *   <li>{@link MarkedQuery} for FOR UPDATE in parentheses, and inside {@code NOT EXISTS} for {@code
 *       UNIQUE}.
 *   <li>{@code SqlOrderBy} around the query for ORDER BY, LIMIT, OFFSET, FETCH and TOP. Its offset
 *       and fetch may be any expression, and the fetch a {@link FetchCount}. Its items use {@code
 *       DESC}, {@code NULLS_FIRST} and {@code NULLS_LAST}.
 *   <li>{@code SqlWith}, inside the {@code SqlOrderBy} if there is one. Each item of a {@code WITH
 *       RECURSIVE} is marked recursive, whether or not it names itself.
 *   <li>{@code UNION}, {@code EXCEPT} (also for MINUS), {@code INTERSECT} and their {@code _ALL}
 *       forms, left-deep, but for a run of over 64 of one kind of UNION, which is balanced.
 *   <li>{@code VALUES} of {@code ROW}s.
 *   <li>In FROM: a name, a query, {@code SqlJoin}, {@code UNNEST} or {@code
 *       UNNEST_WITH_ORDINALITY}, {@code COLLECTION_TABLE(function)} as for {@code SYSTEM_RANGE(1,
 *       9)}, {@code TABLE('A', CAST(NULL, type), values, ...)} likewise, {@code LATERAL(item)}, and
 *       {@code AS(item, alias, columns...)}. A comma is a join of {@code JoinType.COMMA}, and a
 *       join without a condition has {@code ON TRUE}. Either side of a join may be a join. A
 *       table's name, here or as the target of a write, may be a {@link NarrowedTable}, and a join
 *       an {@link InPlaceJoin}.
 * </ul>
 */
@NullMarked
package io.dgcc.parser.ast;

import org.jspecify.annotations.NullMarked;
