/**
 * Importing CSV as people save it. A file is read three times: its start for the layout, all of it
 * for the columns' types and spellings, and all of it again to load. What is ambiguous is refused.
 */
@NullMarked
package io.dgcc.cli.csv;

import org.jspecify.annotations.NullMarked;
