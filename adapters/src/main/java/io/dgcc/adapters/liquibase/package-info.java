/** Teaches Liquibase about dgcc. */
@NullMarked
package io.dgcc.adapters.liquibase;

import org.jspecify.annotations.NullMarked;
