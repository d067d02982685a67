import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One version's jars, and the libraries that they were compiled against. Both are class paths. */
record Build(String jars, String libraries) {

    List<File> files() {
        return Stream.of(jars.split(File.pathSeparator)).map(File::new).toList();
    }

    List<String> classPath() {
        return List.of((jars + File.pathSeparator + libraries).split(File.pathSeparator));
    }

    URLClassLoader loader() throws MalformedURLException {
        List<URL> urls = new ArrayList<>();
        for (String entry : classPath()) {
            urls.add(new File(entry).toURI().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
