package io.dgcc.cluster.group;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.grpc.GrpcTlsConfig;

/**
 * What admits a node or an operator to a cluster: one key and its certificate, which both ends of
 * every connection must present. So no name of a host is checked, and the key never expires.
 */
public final class ClusterKey {
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z ]+)-----([^-]*)-----END \\1-----");
  private static final int MOST_FILE_BYTES = 1 << 16;

  private final PrivateKey key;
  private final X509Certificate certificate;

  private ClusterKey(PrivateKey key, X509Certificate certificate) {
    this.key = key;
    this.certificate = certificate;
  }

  /** Writes a new key to a file that must not exist, and that only its owner can read. */
  public static void generate(Path file) throws IOException {
    String text;
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(256);
      KeyPair pair = generator.generateKeyPair();
      text = pem("PRIVATE KEY", pair.getPrivate().getEncoded()) + pem("CERTIFICATE", certify(pair));
    } catch (GeneralSecurityException e) {
      throw new IOException("This JDK cannot make an elliptic-curve key", e);
    }
    if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else {
      Files.createFile(file);
    }
    Files.writeString(file, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
  }

  private static String pem(String kind, byte[] bytes) {
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
        .formatted(kind, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes), kind);
  }

  /**
   * The least X.509 certificate, in DER. The JDK reads them, and has no public way to write one.
   */
  private static byte[] certify(KeyPair pair) throws GeneralSecurityException {
    byte[] ecdsaWithSha256 = der(0x30, der(0x06, HexFormat.of().parseHex("2a8648ce3d040302")));
    byte[] name =
        der(
            0x30,
            der(
                0x31,
                der(0x30, der(0x06, new byte[] {0x55, 4, 3}), der(0x0c, ascii("dgcc cluster")))));
    byte[] always =
        der(0x30, der(0x17, ascii("200101000000Z")), der(0x18, ascii("99991231235959Z")));
    byte[] versionThree = der(0xa0, der(0x02, new byte[] {2}));
    byte[] body =
        der(
            0x30,
            versionThree,
            der(0x02, new byte[] {1}),
            ecdsaWithSha256,
            name,
            always,
            name,
            pair.getPublic().getEncoded());
    Signature signer = Signature.getInstance("SHA256withECDSA");
    signer.initSign(pair.getPrivate());
    signer.update(body);
    return der(0x30, body, ecdsaWithSha256, der(0x03, new byte[1], signer.sign()));
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  private static byte[] der(int tag, byte[]... parts) {
    byte[] value = Bytes.concat(parts);
    int size = value.length;
    byte[] length =
        size < 0x80
            ? new byte[] {(byte) size}
            : size < 0x100
                ? new byte[] {(byte) 0x81, (byte) size}
                : new byte[] {(byte) 0x82, (byte) (size >> 8), (byte) size};
    return Bytes.concat(new byte[] {(byte) tag}, length, value);
  }

  public static ClusterKey read(Path file) throws IOException {
    String text;
    try (InputStream in = Files.newInputStream(file)) {
      text = new String(in.readNBytes(MOST_FILE_BYTES), StandardCharsets.ISO_8859_1);
    }
    try {
      Map<String, byte[]> blocks = new HashMap<>();
      BLOCK
          .matcher(text)
          .results()
          .forEach(
              block -> blocks.put(block.group(1), Base64.getMimeDecoder().decode(block.group(2))));
      return new ClusterKey(
          KeyFactory.getInstance("EC")
              .generatePrivate(
                  new PKCS8EncodedKeySpec(blocks.getOrDefault("PRIVATE KEY", new byte[0]))),
          (X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(
                      new ByteArrayInputStream(blocks.getOrDefault("CERTIFICATE", new byte[0]))));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(file + " is not a cluster's key; dgcc keygen makes one", e);
    }
  }

  /** The settings that make every connection of Ratis's use this key. */
  Parameters parameters() throws IOException {
    try {
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry("cluster", key, new char[0], new X509Certificate[] {certificate});
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, new char[0]);
      Parameters parameters = new Parameters();
      GrpcConfigKeys.TLS.setConf(
          parameters, new GrpcTlsConfig(keys.getKeyManagers()[0], new Pin(), true));
      return parameters;
    } catch (GeneralSecurityException e) {
      throw new IOException("The cluster's key cannot be used: " + e.getMessage(), e);
    }
  }

  /** Trusts the one certificate, and nothing that it may have signed. */
  private final class Pin extends X509ExtendedTrustManager {
    private void check(X509Certificate[] chain) throws CertificateException {
      if (chain.length == 0 || !chain[0].equals(certificate)) {
        throw new CertificateException("The other end does not have this cluster's key");
      }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      check(chain);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      check(chain);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      check(chain);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      check(chain);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      check(chain);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      check(chain);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[] {certificate};
    }
  }
}
