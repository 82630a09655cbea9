package io.dgcc.bench.run;

/**
 * One way of loading a database.
 *
 * @param callsPerSecond the pace of pipelined calls; 0 is as fast as they are taken
 */
public record Trial(Mode mode, int clients, double callsPerSecond) implements java.io.Serializable {
  public static final Trial PIPELINED = new Trial(Mode.PIPELINED, 1, 0);
}
