namespace ImageFilters;

/// <summary>Decides, from what the assessment has seen anyway, whether a picture is worth a search for the shape of its blur.</summary>
internal static class BlurScreening
{
    /// <summary>In pixels. A smaller picture has too few edges to tell a blur from the scene.</summary>
    private const int LeastSide = 160;

    /// <summary>In pixels. A picture with crisper edges in every direction is sharp somewhere.</summary>
    private const double LeastEdgeWidth = 2.5;

    /// <summary>
    /// A curved shake leaves faint crisp copies of each edge, which the assessor may take for sharp. Edges this wide overrule it.
    /// </summary>
    private const double WideEdges = 3.3;

    /// <summary>With edges this wide, even a slight blur by the assessor is a plain one.</summary>
    private const double VeryWideEdges = 4;

    /// <summary>The assessor's blur, in pixels, from which a picture is not surely sharp, may be blurred, and plainly is.</summary>
    private const double FaintBlur = 0.05, SlightBlur = 0.45, PlainBlur = 1.05;

    /// <summary>
    /// From this size on, most photographs are a little soft by their lens, so that alone is no reason for a whole search.
    /// </summary>
    private const int LargePixels = 2_000_000;

    /// <summary>In levels: the noise that a deconvolution always allows for, and what a JPEG adds for the root of its coarseness.</summary>
    private const double LeastNoise = 1.2, JpegNoise = 1.8;

    /// <summary>In pixels. A square of this side is sharp if two of its patches have edges so narrow in every direction.</summary>
    private const int SquareSide = 640;
    private const double SharpEdgeWidth = 2.15;

    /// <summary>Such edges count from this contrast in levels, and in multiples of the noise.</summary>
    private const double LeastContrast = 48, ContrastOverNoise = 14;

    /// <summary>Null for a picture that is not blurred, or whose blur has no definite shape.</summary>
    public static BlurFinding? Examine(RasterImage image, Appearance seen, JpegDamage? jpeg, ParallelOptions parallel)
    {
        if (Math.Min(image.Width, image.Height) < LeastSide
            || seen is { Blur: < FaintBlur } or { Content: ImageContent.Drawing or ImageContent.Dithered })
        {
            return null;
        }

        RasterImage visible = HiddenColour.Fill(image, parallel);
        double edgeWidth = EdgeWidths.Of(visible, seen.Patches);
        if (edgeWidth < (seen.Blur >= SlightBlur ? LeastEdgeWidth : WideEdges))
        {
            return null;
        }

        var source = new LightSource(seen.Range.Stretch(visible), ToneResponse.Srgb, NoiseOf(seen.StretchedSigma, jpeg));
        bool isPlainlyBlurred = seen.Blur >= (edgeWidth >= VeryWideEdges ? SlightBlur : PlainBlur)
            && (seen.IsShaken || image.Layout.Pixels < LargePixels);
        BlurFinding? finding = BlurFinder.Find(source, isPlainlyBlurred ? null : BusiestPlace(image, seen), parallel);
        return finding is not null && HasSharpSquare(source, parallel) ? finding with { Verdict = BlurVerdict.PartlySharp } : finding;
    }

    /// <summary>The noise to allow for. The assessor errs low on a blurred JPEG, which has kept only its noise's coarse part.</summary>
    public static double NoiseOf(double measured, JpegDamage? jpeg) =>
        Math.Max(measured, LeastNoise + JpegNoise * Math.Sqrt(jpeg?.Coarseness ?? 0));

    /// <summary>The middle of the busiest quarter of the patches, in shares of the sides.</summary>
    private static (double X, double Y) BusiestPlace(RasterImage image, Appearance seen)
    {
        (int X, int Y)[] busiest = seen.Patches[(3 * seen.Patches.Length / 4)..];
        return (busiest.Average(patch => patch.X) / image.Width, busiest.Average(patch => patch.Y) / image.Height);
    }

    /// <summary>The patches of a large picture lie far apart, and may have missed a small sharp subject.</summary>
    private static bool HasSharpSquare(LightSource source, ParallelOptions parallel)
    {
        RasterImage image = source.Image;
        (int across, int down) = (TileShape.Parts(image.Width, SquareSide), TileShape.Parts(image.Height, SquareSide));
        float leastContrast = (float)Math.Max(LeastContrast, ContrastOverNoise * source.Sigma) * image.Layout.MaxSample / 255;
        bool[] areSharp = new bool[across * down];
        TileDriver.ForEach(areSharp.Length, parallel, (index, _) =>
        {
            (int width, int height) = (image.Width / across, image.Height / down);
            RasterImage square = image.Cut(index % across * width, index / across * height, width, height);
            (int X, int Y)[] patches = new PatchSample(square, image.Layout.MaxSample).Corners;
            areSharp[index] = EdgeWidths.Of(square, patches, leastContrast, flukes: 1) is > 0 and < SharpEdgeWidth;
        });
        return areSharp.Contains(true);
    }
}
