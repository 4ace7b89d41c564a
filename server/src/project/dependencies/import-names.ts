/** What a distribution is imported as. */
import path from "node:path";
import { type FileSystem, readTextIfAny } from "../files/file-system";
import { canAffectImports, importNameOf, isIdentifier } from "../imports/module-search";

/** PyPI takes `Flask_Login` and `flask-login` for one name. */
export const normalizeDistribution = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, "-");

/** Widely used distributions whose modules cannot be guessed from their names. */
const KNOWN_IMPORT_NAMES: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    "apache-airflow": ["airflow"],
    attrs: ["attrs", "attr"],
    beautifulsoup4: ["bs4"],
    biopython: ["Bio"],
    "django-cors-headers": ["corsheaders"],
    "django-filter": ["django_filters"],
    djangorestframework: ["rest_framework"],
    "djangorestframework-simplejwt": ["rest_framework_simplejwt"],
    dnspython: ["dns"],
    gitpython: ["git"],
    "google-api-python-client": ["googleapiclient"],
    grpcio: ["grpc"],
    ipython: ["IPython"],
    matplotlib: ["matplotlib", "mpl_toolkits"],
    mysqlclient: ["MySQLdb"],
    "opencv-contrib-python": ["cv2"],
    "opencv-python": ["cv2"],
    "opencv-python-headless": ["cv2"],
    pillow: ["PIL"],
    protobuf: ["google.protobuf"],
    pycryptodome: ["Crypto"],
    pycryptodomex: ["Cryptodome"],
    pygithub: ["github"],
    pygobject: ["gi"],
    pyjwt: ["jwt"],
    pymongo: ["pymongo", "bson", "gridfs"],
    pymupdf: ["pymupdf", "fitz"],
    pynacl: ["nacl"],
    pyopenssl: ["OpenSSL"],
    pyqt5: ["PyQt5"],
    pyqt6: ["PyQt6"],
    pyserial: ["serial"],
    pyside6: ["PySide6"],
    pysocks: ["socks"],
    "python-telegram-bot": ["telegram"],
    pytorch: ["torch"],
    pyusb: ["usb"],
    pywin32: ["win32api", "win32con", "win32com", "win32file", "pywintypes", "pythoncom"],
    pyyaml: ["yaml"],
    pyzmq: ["zmq"],
    "scikit-image": ["skimage"],
    "scikit-learn": ["sklearn"],
    setuptools: ["setuptools", "pkg_resources"],
    "websocket-client": ["websocket"],
    wxpython: ["wx"],
  }),
);

/** For a distribution that is not installed: `python-dateutil` may be `dateutil`, and `ruamel.yaml` a dotted name. */
export function likelyImportNames(distribution: string): readonly string[] {
  const name = normalizeDistribution(distribution);
  const bare = name.replace(/^(python|django)-|-(python|py|binary|sdk|client)$/g, "");
  const guesses = [name.replaceAll("-", "_"), bare.replaceAll("-", "_"), name.replaceAll("-", ".")];
  return KNOWN_IMPORT_NAMES.get(name) ?? [...new Set(guesses)];
}

/** The metadata folder of each installed distribution, by its normalised name. The first of two copies counts. */
export function installedDistributions(files: FileSystem, sitePackages: readonly string[]): Map<string, string> {
  const installed = new Map<string, string>();
  for (const site of sitePackages.toReversed()) {
    for (const entry of files.list(site).keys()) {
      const name = /^([^-]+)(-.*)?\.(dist|egg)-info$/.exec(entry)?.[1];
      if (name !== undefined) installed.set(normalizeDistribution(name), path.join(site, entry));
    }
  }
  return installed;
}

/** The top-level modules that an installed distribution brought. An editable install may not record any. */
export function installedImportNames(metadata: string): string[] {
  const listed = readTextIfAny(path.join(metadata, "top_level.txt")) ?? readTextIfAny(path.join(metadata, "RECORD"));
  const entries = new Set(listed?.match(/^[^/,\s]+/gm));
  const names = [...entries].filter(canAffectImports).map(importNameOf);
  return [...new Set(names)].filter((name) => isIdentifier(name) && !/^(__|_editable)/.test(name));
}
