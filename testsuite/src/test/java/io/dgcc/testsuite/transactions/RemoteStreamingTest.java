package io.dgcc.testsuite.transactions;

/** A server streams a result as the embedded driver does. */
class RemoteStreamingTest extends StreamingTest {
  @Override
  boolean overTheNetwork() {
    return true;
  }
}
