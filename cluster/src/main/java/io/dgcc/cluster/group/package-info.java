/**
 * The nodes as a group of Apache Ratis: its settings, the key that admits a node, how a cluster is
 * founded and joined, and changes of its members.
 */
package io.dgcc.cluster.group;
