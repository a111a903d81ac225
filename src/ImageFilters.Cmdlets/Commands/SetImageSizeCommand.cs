namespace ImageFilters.Cmdlets;

/// <summary>ImageSharp's resamplers. Lanczos is Lanczos3, and Bilinear is Triangle.</summary>
public enum Resampler
{
    Lanczos,
    Bicubic,
    Bilinear,
    Box,
    NearestNeighbor,
    CatmullRom,
    Hermite,
    Lanczos2,
    Lanczos3,
    Lanczos5,
    Lanczos8,
    MitchellNetravali,
    Robidoux,
    RobidouxSharp,
    Spline,
    Triangle,
    Welch,
}

/// <summary>Resizes pictures to fit a box, or by any factor.</summary>
/// <remarks>
/// <para>Keeps the aspect ratio, and scales the DPI so that the printed size stays. A picture smaller than the box is enlarged to fit it.
/// Transparent pixels lend no colour to their neighbours.</para>
/// <para>Use it to shrink. Resize-BestNeighbor enlarges better.</para>
/// </remarks>
/// <example>Shrink results for the web.
/// <code>Invoke-GMS3Filter ./photos | Set-ImageSize -Width 1600 -Height 1200 | Export-Image -Destination ./web -Format Jpeg -Quality 85</code></example>
/// <example>Halve a picture as enlargement benchmarks do.
/// <code>Set-ImageSize ./photos/coffee.png -Scale 0.5 -Resampler Bicubic</code></example>
[Cmdlet(VerbsCommon.Set, "ImageSize", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class SetImageSizeCommand : ImageFilterCommand
{
    /// <summary>The width of the box, in pixels.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Width { get; set; }

    /// <summary>The height of the box, in pixels.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Height { get; set; }

    /// <summary>A factor instead of a box: 0.5 halves both sides.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1000.0)]
    public double? Scale { get; set; }

    /// <summary>The filter to resample with. The default, Lanczos, is Lanczos3.</summary>
    [Parameter]
    public Resampler Resampler { get; set; }

    private protected override string? Conflict => (Scale is null) == (Width is null && Height is null) ? "Give either -Scale, or a box with -Width, -Height or both." : null;

    private protected override bool WarmsUp => false;

    private protected override RasterImage Apply(RasterImage image)
    {
        double scale = Scale ?? Math.Min((Width ?? double.MaxValue) / image.Width, (Height ?? double.MaxValue) / image.Height);
        PixelLayout layout = PixelLimit.Resized(image, Scaled(image.Width), Scaled(image.Height), null);
        return Await(Task.Run(() => StandardResizer.Resize(image, layout, Resampler.ToString())))
            .After(new ImageStep("Set-ImageSize", ("Width", layout.Width), ("Height", layout.Height), ("Resampler", Resampler)));

        long Scaled(int side) => Math.Max(1, (long)(side * scale + 0.5));
    }
}
