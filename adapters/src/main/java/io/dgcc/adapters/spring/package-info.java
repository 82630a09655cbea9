/** Gives Spring Boot the defaults for dgcc that it has built in for H2. */
@NullMarked
package io.dgcc.adapters.spring;

import org.jspecify.annotations.NullMarked;
