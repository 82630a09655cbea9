package io.dgcc.bench.run;

/** What one trial of one workload gave on one database. */
public record Measurement(
    String workload, Subject subject, Trial trial, Figures figures, double loadSeconds)
    implements java.io.Serializable {
  public double rate() {
    return figures.rate();
  }

  public String describe() {
    return subject + ", " + trial.mode() + " x" + trial.clients();
  }
}
