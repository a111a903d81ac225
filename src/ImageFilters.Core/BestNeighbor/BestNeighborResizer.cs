using static ImageFilters.Interpolation;

namespace ImageFilters;

/// <summary>Enlarges by a whole factor, and pulls each new pixel towards the nearby source pixel that is most like it.</summary>
public sealed record BestNeighborResizer
{
    /// <summary>From 2 to 8.</summary>
    public int Factor { get; init; } = 2;

    /// <summary>
    /// From 0, the interpolation alone, to 1, source colours alone. The default is 0.2, and 0 for the learned interpolation, which it would
    /// only harm.
    /// </summary>
    public double? Beta { get; init; }

    /// <summary>An odd width in output pixels, from 1 to 33. The default is the first odd number above the factor.</summary>
    public int? WindowSize { get; init; }

    /// <summary>By default Corner for the edge-directed interpolations, and Center for the rest.</summary>
    public PixelGrid? Grid { get; init; }

    /// <summary>By default SharpSinc, which measures best of those that need no network. On the paper's Corner grid it is Pchip.</summary>
    public Interpolation? Interpolation { get; init; }

    /// <summary>The largest result. By default it is the limit that the picture was read under, or 250.</summary>
    public double? MaxMegapixels { get; init; }

    /// <summary>What the learned interpolation is told of a picture that comes from a restorer.</summary>
    internal EnlargerHints Hints { get; init; }

    /// <summary>What the learned interpolation is held to, where that is not the picture that it is given.</summary>
    internal ToneCheck? Check { get; init; }

    /// <summary>Why these values do not go together; null if they do.</summary>
    internal string? Conflict => Method switch
    {
        _ when WindowSize % 2 == 0 => $"WindowSize must be odd, so that the window has a centre; {WindowSize} is not.",
        Learned when Factor > 4 || Grid == PixelGrid.Corner => "The Learned interpolation is for factors 2, 3 and 4 on the Center grid.",
        _ when IsEdgeDirected && Factor is not (2 or 4 or 8) => $"{Method} doubles, so its factor must be 2, 4 or 8.",
        _ when IsEdgeDirected && Grid == PixelGrid.Center => $"{Method} keeps the source's pixels, so it works on the Corner grid only.",
        _ => null,
    };

    private Interpolation Method => Interpolation ?? (Grid == PixelGrid.Corner ? Pchip : SharpSinc);

    private bool IsEdgeDirected => Method is Nedi or INedi or Icbi;

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Factor, 2, 8);
        Require.InRange(Beta, 0, 1);
        Require.InRange(WindowSize, 1, 33);
        Require.NoConflict(Conflict);

        var grid = new EnlargementGrid(Factor, Grid ?? (IsEdgeDirected ? PixelGrid.Corner : PixelGrid.Center));
        double beta = Beta ?? (Method == Learned ? 0 : 0.2);
        int windowSize = WindowSize ?? Factor + 1 + Factor % 2;
        var writer = new TileWriter(PixelLimit.Resized(image, (long)image.Width * Factor, (long)image.Height * Factor, MaxMegapixels));
        RasterImage source = HiddenColour.Fill(image, parallel);
        EnlargerHints hints = Hints.Original is null ? Hints : Hints with { Original = HiddenColour.Fill(Hints.Original, parallel) };
        using var interpolator = Interpolator.Create(Method, grid, source, hints, parallel);

        // PCHIP never overshoots, so it draws no faint second outline around a cut-out.
        using var monotone = new PchipInterpolator(grid);
        Interpolator forAlpha = Method is Bilinear or Bicubic or Lanczos ? interpolator : monotone;
        var kernel = new BestNeighborKernel(source, grid, interpolator, forAlpha, beta, windowSize, writer);
        TileDriver.Run(image.Width, image.Height, kernel, parallel);
        if (Method == Learned)
        {
            (Check ?? new ToneCheck(source)).Apply(writer.Layout, writer.Samples, parallel);
        }

        return image.WithResampled(writer.Layout, writer.Samples).After(new ImageStep(
            "Resize-BestNeighbor",
            new StepWords("enlarged", $"Enlarged it {Factor} times."),
            ("Factor", Factor), ("Beta", beta), ("WindowSize", windowSize), ("Grid", grid.Alignment), ("Interpolation", Method)));
    }
}
