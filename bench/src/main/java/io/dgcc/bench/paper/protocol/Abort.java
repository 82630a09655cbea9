package io.dgcc.bench.paper.protocol;

import io.dgcc.engine.program.Interruption;

/** Stops a transaction that a baseline protocol must run again. */
final class Abort extends Interruption {}
