/**
 * Passwords as SCRAM-SHA-256 has them (RFC 5802 and RFC 7677): what is stored of one, and both
 * sides of the exchange that proves it without sending it.
 */
@NullMarked
package io.dgcc.session.login;

import org.jspecify.annotations.NullMarked;
