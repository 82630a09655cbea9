/**
 * Turns SQL text into statements. Queries and expressions are read by Calcite's grammar, extended
 * at build time; {@link io.dgcc.parser.ScriptSplitter} and {@link io.dgcc.parser.LiteralExtractor}
 * only scan, and load nothing of Calcite.
 */
@NullMarked
package io.dgcc.parser;

import org.jspecify.annotations.NullMarked;
