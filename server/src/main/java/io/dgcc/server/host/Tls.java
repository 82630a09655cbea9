package io.dgcc.server.host;

import io.dgcc.session.login.Scram;
import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The server's certificate and key. */
public final class Tls {
  private final SslContext context;
  private final byte @Nullable [] binding;

  private Tls(SslContext context, byte @Nullable [] binding) {
    this.context = context;
    this.binding = binding;
  }

  /** Reads PEM files: a certificate with its chain, and its key in PKCS #8, not encrypted. */
  public static Tls read(Path certificate, Path key) throws IOException {
    for (Path file : new Path[] {certificate, key}) {
      if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
        throw new IOException("There is no file to read at " + file);
      }
    }
    X509Certificate own;
    try (InputStream in = Files.newInputStream(certificate)) {
      own = (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
    } catch (GeneralSecurityException e) {
      throw new IOException(certificate + " holds no certificate in PEM", e);
    }
    try {
      return new Tls(
          SslContextBuilder.forServer(certificate.toFile(), key.toFile())
              .sslProvider(SslProvider.JDK)
              .protocols("TLSv1.3", "TLSv1.2")
              .build(),
          Scram.binding(own));
    } catch (IllegalArgumentException e) {
      throw new IOException(
          key
              + " holds no key that starts with BEGIN PRIVATE KEY; `openssl pkey -in OLD -out NEW` converts one",
          e);
    }
  }

  /** A handler for the front of a pipeline. The slow steps of its handshake run on the executor. */
  public SslHandler handler(Channel channel, Executor executor) {
    SslHandler handler = context.newHandler(channel.alloc(), executor);
    // The time to log in covers the handshake.
    handler.setHandshakeTimeoutMillis(0);
    return handler;
  }

  /** The certificate's {@link Scram#binding}. */
  public byte @Nullable [] binding() {
    return binding;
  }
}
