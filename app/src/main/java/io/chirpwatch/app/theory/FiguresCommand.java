package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.app.theory.Figures.Figure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code chirpwatch theory figures}. */
@Command(name = "figures", description = "Redraw the paper's figures as SVG files.")
final class FiguresCommand extends ListingCommand<Figure> {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder, where figures of the same names are replaced. Default: figures.")
  Path folder = Path.of("figures");

  @Override
  List<Column<Figure>> columns() {
    return List.of(
        new Column<>("figure", "Figure", "%s", Figure::number),
        new Column<>("file", "File", "%s", figure -> file(figure).toString()));
  }

  @Override
  List<Figure> rows() throws IOException {
    for (Figure figure : Figures.ALL) {
      figure.chart().get().write(file(figure));
    }
    return Figures.ALL;
  }

  private Path file(Figure figure) {
    return folder.resolve(figure.name() + ".svg");
  }
}
