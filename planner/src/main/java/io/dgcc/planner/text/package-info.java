/**
 * What all planning does with SQL text: parsing it with the right errors, reading type names, and
 * suggesting a name for one that is misspelled.
 */
@NullMarked
package io.dgcc.planner.text;

import org.jspecify.annotations.NullMarked;
