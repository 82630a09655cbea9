/**
 * A node of a cluster: its start, and what a server and an operator ask of it. Apache Ratis elects
 * the leader and keeps the log; {@code cluster.replica} gives the log its meaning.
 */
package io.dgcc.cluster;
