namespace ImageFilters;

/// <summary>For developers: what <see cref="ScanOptimizer"/> sees in a page, as pictures. tools/Export-ScanMasks.ps1 saves them.</summary>
public static class ScanMasks
{
    /// <summary>
    /// A grey picture for each step's mask or map, by name and in the order of the steps. A mask is white where it holds.
    /// </summary>
    public static IReadOnlyList<(string Name, RasterImage Picture)> Of(RasterImage image)
    {
        var analysis = new PageAnalysis(image, null);
        Paper paper = analysis.Paper;
        return
        [
            ("reduced-page", PictureOf(analysis.Page.Grey, white: 255)),
            ("strokes-closed", PictureOf(paper.Ground, white: 255)),
            ("stroke-contrast", PictureOf(paper.Contrast)),
            ("sheet", PictureOf(paper.Sheet)),
            ("paper", PictureOf(paper.Cells)),
            ("ink", PictureOf(paper.Ink)),
            ("untinted-paper", PictureOf(paper.Untinted)),
            ("bare-paper", PictureOf(paper.Bare)),
            ("paper-level", PictureOf(paper.Grey, white: 255)),
            ("bed", PictureOf(analysis.Bed)),
            ("print", PictureOf(analysis.Print)),
        ];
    }

    private static RasterImage PictureOf(Map map, float white = 1)
    {
        byte[] samples = Array.ConvertAll(map.Values, value => byte.CreateSaturating(255 / white * value));
        return RasterImage.FromSamples(map.Width, map.Height, 1, samples);
    }
}
