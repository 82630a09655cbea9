/** The command {@code dgcc bench}: its options, and a class for each of its forms. */
@NullMarked
package io.dgcc.bench;

import org.jspecify.annotations.NullMarked;
