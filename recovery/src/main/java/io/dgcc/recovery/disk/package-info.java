/**
 * The few file operations that durability needs, behind an interface so that tests can fail or lose
 * any of them.
 */
@NullMarked
package io.dgcc.recovery.disk;

import org.jspecify.annotations.NullMarked;
