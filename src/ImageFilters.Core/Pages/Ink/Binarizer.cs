namespace ImageFilters;

/// <summary>
/// Makes an evenly lit page black and white. <see cref="InkKernel"/> finds what may be ink. Of its connected components, those with
/// steep edges stay, and <see cref="FaintMarks"/> judges the rest. <see cref="Panels"/> then redoes the print on coloured boxes.
/// </summary>
/// <remarks>The numbers here, in those classes and in <see cref="StrokeEdges"/> are chosen on tools/training/stained_pages.py.</remarks>
internal static class Binarizer
{
    /// <summary>Of a component's outline. A letter that runs into a stain is steep along only a part of it.</summary>
    private const double SteepShare = 0.4;

    /// <summary>A component that is on average this much darker than <see cref="StrokeEdges.Solid"/> is ink, whatever its edges.</summary>
    private const double SureMargin = 0.05;

    /// <summary>A level below this is no ground, or a dark area would come out hollow.</summary>
    private const float DarkestGround = 128;

    public static RasterImage Apply(RasterImage image, StrokeEdges edges, ParallelOptions? parallel)
    {
        var page = new ReducedPage(image, parallel);
        Map ground = GroundOf(page, edges.IsSoft ? 2 * Paper.StrokeRadius : Paper.StrokeRadius);
        var kernel = new InkKernel(image, page.CellSide, ground, edges);
        TileDriver.Run(image.Width, image.Height, kernel, parallel);

        var components = new InkComponents(kernel, image.Width, edges.Strong, parallel?.CancellationToken ?? default);
        double sureDepth = 1 - edges.Solid + SureMargin;
        ILookup<bool, InkComponent> isSure = components.All.ToLookup(part => part.SteepShare > SteepShare || part.Depth > sureDepth);
        var marks = new FaintMarks(page, components, ground, image.Width);
        List<InkComponent> kept = [.. isSure[true], .. marks.Choose([.. isSure[false]], [.. isSure[true]], edges.Noise, parallel)];

        byte[] samples = kernel.Depths;
        Array.Fill(samples, byte.MaxValue);
        kept.ForEach(part => Blacken(samples, components.PixelsOf(part)));
        Panels.Redraw(image, page, samples, parallel);
        return image.WithRetoned(new PixelLayout(image.Width, image.Height, 1, 8), samples);
    }

    /// <summary>The page with its strokes closed over.</summary>
    private static Map GroundOf(ReducedPage page, int radius)
    {
        Map means = ReducedPage.GreyOf(page.Mean).Closed(radius);
        Map peaks = ReducedPage.GreyOf(page.Brightest).Closed(radius);
        return peaks.With(i => peaks[i] < DarkestGround ? 255 : (peaks[i] + means[i]) / 2).Blurred(1);
    }

    [MethodImpl(HotLoop)]
    private static void Blacken(byte[] samples, ReadOnlySpan<int> pixels)
    {
        foreach (int pixel in pixels)
        {
            samples[pixel] = 0;
        }
    }
}
