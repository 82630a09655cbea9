/**
 * Users, roles and what they have been granted, as an immutable part of the catalogue. Only
 * connections that log in to a server are held to it.
 */
package io.dgcc.storage.rights;
