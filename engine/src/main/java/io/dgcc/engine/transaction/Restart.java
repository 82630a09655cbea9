package io.dgcc.engine.transaction;

import io.dgcc.engine.program.Interruption;

/** Stops a statement that has met a row which changed under it, and that can run again at once. */
final class Restart extends Interruption {}
