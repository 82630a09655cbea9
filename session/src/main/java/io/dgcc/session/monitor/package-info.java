/**
 * What a running database says about itself: the tables of the schema {@code SYS}, and the same
 * figures over JMX. Nothing is computed until somebody asks.
 */
@NullMarked
package io.dgcc.session.monitor;

import org.jspecify.annotations.NullMarked;
