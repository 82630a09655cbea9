package io.dgcc.engine.call;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallStateTest {
  @ParameterizedTest
  @CsvSource({
    "NEW, QUEUED HELD_BACK HANDED_OVER RUNNING ENDED ANSWERED",
    "QUEUED, HELD_BACK HANDED_OVER RUNNING ENDED ANSWERED",
    "HELD_BACK, HANDED_OVER RUNNING ENDED ANSWERED",
    "HANDED_OVER, RUNNING ENDED ANSWERED",
    "RUNNING, HELD_BACK HANDED_OVER WAITING ENDED ANSWERED",
    "WAITING, RUNNING",
    "ENDED, ANSWERED",
    "ANSWERED, ''"
  })
  void onlyARunningCallWaitsOrGoesBack(CallState from, String next) {
    assertEquals(
        next,
        Arrays.stream(CallState.values())
            .filter(from::leadsTo)
            .map(CallState::name)
            .collect(Collectors.joining(" ")));
  }

  @Test
  void aCallIsNotAnsweredTwice() {
    Call call = new Call(step -> {});
    assertEquals(CallState.NEW, call.state());
    call.moveTo(CallState.ANSWERED);
    assertThrows(AssertionError.class, () -> call.moveTo(CallState.ANSWERED));
  }
}
