/** Lets Hibernate choose a dialect for dgcc by itself. */
@NullMarked
package io.dgcc.adapters.hibernate;

import org.jspecify.annotations.NullMarked;
