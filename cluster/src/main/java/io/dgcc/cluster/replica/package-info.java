/**
 * One node's copy of the database. The leader's engine runs batches and has their records agreed in
 * place of a sync; every other engine replays them. {@link io.dgcc.cluster.replica.Entries} has the
 * rules.
 */
package io.dgcc.cluster.replica;
