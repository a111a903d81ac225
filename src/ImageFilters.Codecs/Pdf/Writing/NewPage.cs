using System.Text;

namespace ImageFilters.Codecs;

/// <summary>The page for a picture that comes from no PDF.</summary>
internal static class NewPage
{
    /// <summary>What Windows takes a picture without a resolution for.</summary>
    private const double UnknownDpi = 96;

    /// <summary>No scanner is coarser or finer. Beyond these, a file's resolution is a placeholder such as 1 or 65535.</summary>
    private const double LeastDpi = 10, MostDpi = 19_200;

    /// <summary>In points, 200 inches. Many viewers show no larger page.</summary>
    private const double LongestSide = 14_400;

    /// <param name="image">Gives the size.</param>
    /// <param name="layers">What the page draws, from the bottom up.</param>
    /// <param name="paper">Upright, in points. The picture is fitted on its middle, and it is turned to suit the picture.</param>
    /// <param name="output">Takes the page.</param>
    public static OutputReference Write(
        RasterImage image, IEnumerable<PageLayer> layers, (double Width, double Height)? paper, PdfOutput output)
    {
        (double across, double down) = image.Metadata.Dpi is ( >= LeastDpi and <= MostDpi, >= LeastDpi and <= MostDpi) and { } dpi
            ? dpi
            : (UnknownDpi, UnknownDpi);
        (double width, double height) = (72 * image.Width / across, 72 * image.Height / down);
        (double Width, double Height)? sheet = width > height ? paper is var (narrow, wide) ? (wide, narrow) : null : paper;
        double scale = sheet is { } room
            ? Math.Min(room.Width / width, room.Height / height)
            : Math.Min(1, LongestSide / Math.Max(width, height));
        (width, height) = (width * scale, height * scale);
        (double pageWidth, double pageHeight) = sheet ?? (width, height);
        Affine toPage = PdfMatrix.ToUnitSquare(image.Width, image.Height)
            .Then(new Affine(width, 0, (pageWidth - width) / 2, 0, height, (pageHeight - height) / 2));

        var resources = new PageResources(new PdfValue(null));
        byte[] content = Encoding.ASCII.GetBytes(string.Concat(layers.Select(layer => layer.Draw(resources, toPage))));
        return output.Add(Tokens.Dictionary(
            ("Type", Tokens.Name("Page")),
            ("Parent", output.PageTree),
            ("MediaBox", Tokens.Numbers(0, 0, pageWidth, pageHeight)),
            ("Resources", resources.ToToken()),
            ("Contents", output.Add(Tokens.Dictionary(), content))));
    }
}
