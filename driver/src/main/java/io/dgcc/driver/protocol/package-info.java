/**
 * The messages between dgcc's driver and its server, which follow PostgreSQL's start-up and login.
 *
 * <p>A message is its length in four bytes, its kind in one, and fields. Numbers and values are
 * written as the log writes them, so every type arrives exactly. {@link Request} lists what a
 * client sends, and {@link Response} what it gets. Neither side trusts the other's bytes: whatever
 * does not decode ends the connection with 08P01.
 *
 * <p>A connection has a random id, and numbers its requests and submitted calls from 1 in one
 * sequence. The server begins them in that order. Replies keep their order, and so do the answers
 * to calls, but neither waits for the other.
 *
 * <p>Nothing is prepared for good. Statements, procedures and the layouts of results are named by
 * their places in small tables of {@link Recent} things, which the sender fills as it goes.
 */
@NullMarked
package io.dgcc.driver.protocol;

import org.jspecify.annotations.NullMarked;
