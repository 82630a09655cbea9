package io.dgcc.cluster.group;

import com.google.common.net.HostAndPort;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.RaftConfigKeys;
import org.apache.ratis.client.RaftClientConfigKeys;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.rpc.SupportedRpcType;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.util.SizeInBytes;
import org.apache.ratis.util.TimeDuration;

/** The settings of Ratis, where its defaults would lose data, fill a disk or stop a node. */
final class Tuning {
  /**
   * A pause of the leader that is shorter costs no election; a follower looks only once in each
   * timeout, so it notices a death within twice the longest.
   */
  private static final long LEAST_ELECTION_MILLIS = 700;

  private static final long MOST_ELECTION_MILLIS = 1_100;

  private Tuning() {}

  static RaftProperties ofClient() {
    RaftProperties properties = new RaftProperties();
    RaftConfigKeys.Rpc.setType(properties, SupportedRpcType.GRPC);
    RaftClientConfigKeys.Rpc.setRequestTimeout(properties, millis(2_000));
    return properties;
  }

  static RaftProperties ofServer(Path directory, HostAndPort address, long checkpointBytes) {
    RaftProperties properties = ofClient();
    RaftServerConfigKeys.setStorageDir(properties, List.of(directory.toFile()));
    GrpcConfigKeys.Server.setHost(properties, address.getHost());
    GrpcConfigKeys.Server.setPort(properties, address.getPort());

    RaftServerConfigKeys.Rpc.setTimeoutMin(properties, millis(LEAST_ELECTION_MILLIS));
    RaftServerConfigKeys.Rpc.setTimeoutMax(properties, millis(MOST_ELECTION_MILLIS));
    RaftServerConfigKeys.LeaderElection.setLeaderStepDownWaitTime(
        properties, millis(MOST_ELECTION_MILLIS));
    // A node that was paused is to come back, and a node that was away to be found again soon.
    RaftServerConfigKeys.setCloseThreshold(properties, TimeDuration.valueOf(3_650, TimeUnit.DAYS));
    properties.set(
        RaftServerConfigKeys.Log.Appender.RETRY_POLICY_KEY,
        "10ms,10, 300ms," + Integer.MAX_VALUE / 2);
    RaftServerConfigKeys.setStagingTimeout(properties, millis(30_000));

    // A checkpoint drops the log whoever lacks it, in whole segments.
    RaftServerConfigKeys.Log.setPurgeGap(properties, 1);
    long segmentBytes = Math.max(2 << 20, Math.min(16 << 20, checkpointBytes / 4));
    RaftServerConfigKeys.Log.setSegmentSizeMax(properties, SizeInBytes.valueOf(segmentBytes));
    RaftServerConfigKeys.Log.setPreallocatedSize(properties, SizeInBytes.valueOf(segmentBytes / 4));
    RaftServerConfigKeys.Log.setSegmentCacheNumMax(properties, 3);
    RaftServerConfigKeys.Snapshot.setTriggerWhenStopEnabled(properties, false);
    RaftServerConfigKeys.Log.Appender.setSnapshotChunkSizeMax(
        properties, SizeInBytes.valueOf("4MB"));
    GrpcConfigKeys.Server.setInstallSnapshotRequestTimeout(properties, millis(60_000));

    // With these, each commit would take a second sync, and each entry wait a millisecond.
    RaftServerConfigKeys.Log.setLogMetadataEnabled(properties, false);
    RaftServerConfigKeys.Log.Appender.setWaitTimeMin(properties, TimeDuration.ZERO);
    // It would keep a reply for each entry, and no entry is sent twice.
    RaftServerConfigKeys.RetryCache.setExpiryTime(properties, millis(5_000));
    return properties;
  }

  static TimeDuration millis(long count) {
    return TimeDuration.valueOf(count, TimeUnit.MILLISECONDS);
  }
}
