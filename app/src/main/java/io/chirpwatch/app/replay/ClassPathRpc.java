package io.chirpwatch.app.replay;

import java.util.ServiceLoader;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.rpc.RpcSystem;
import org.apache.flink.runtime.rpc.RpcSystemLoader;

/**
 * Lets Flink take its RPC system from the class path, where the launcher puts it for {@code
 * replay}. Flink's own loader unpacks 20 MB at each start, into a class loader that a class-data
 * archive serves slowly. Where the system is not on the class path this one throws, and Flink goes
 * on to its own.
 */
public final class ClassPathRpc implements RpcSystemLoader {
  /** Before Flink's own, which has 0. */
  @Override
  public int getLoadPriority() {
    return -1;
  }

  @Override
  public RpcSystem loadRpcSystem(Configuration configuration) {
    return ServiceLoader.load(RpcSystem.class).findFirst().orElseThrow();
  }
}
