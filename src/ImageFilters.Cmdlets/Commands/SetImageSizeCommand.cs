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

public enum SizeMode
{
    /// <summary>The whole picture, inside the box.</summary>
    Fit,

    /// <summary>The whole box, with what overhangs cut off.</summary>
    Fill,
}

/// <summary>Resizes pictures to fit or fill a box, or by any factor.</summary>
/// <remarks>
/// <para>Keeps the aspect ratio, and scales the DPI so that the printed size stays. A picture smaller than the box is enlarged to fit it, unless -ShrinkOnly is given.
/// Transparent pixels lend no colour to their neighbours.</para>
/// <para>Use it to shrink. Resize-BestNeighbor enlarges better.</para>
/// </remarks>
/// <example>Shrink results for the web.
/// <code>Invoke-GMS3Filter ./photos | Set-ImageSize -Width 1600 -Height 1200 | Export-Image -Destination ./web -Format Jpeg -Quality 85</code></example>
/// <example>Make square thumbnails.
/// <code>Set-ImageSize ./photos -Width 96 -Height 96 -Mode Fill | Export-Image -Destination ./thumbnails</code></example>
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
    [Alias("R", "Re")]
    public Resampler Resampler { get; set; }

    /// <summary>Fit, the default, keeps the whole picture inside the box. Fill gives exactly the box, and crops evenly what overhangs.</summary>
    [Parameter]
    public SizeMode Mode { get; set; }

    /// <summary>Never enlarges. With Fill, a picture that is too small is only cropped to the box's shape.</summary>
    [Parameter]
    public SwitchParameter ShrinkOnly { get; set; }

    /// <summary>Resamples in linear light, so that fine bright detail keeps its brightness. It takes the picture's tones for sRGB's.</summary>
    [Parameter]
    public SwitchParameter Linear { get; set; }

    private protected override string? Conflict => this switch
    {
        { Mode: SizeMode.Fill } and not { Width: not null, Height: not null, Scale: null } => "-Mode Fill needs -Width and -Height, and no -Scale.",
        _ when (Scale is null) == (Width is null && Height is null) => "Give either -Scale, or a box with -Width, -Height or both.",
        _ => null,
    };

    private protected override bool WarmsUp => false;

    private protected override RasterImage Apply(RasterImage image)
    {
        bool fills = Mode == SizeMode.Fill;
        (double width, double height) = fills ? FilledSize(image) : FittedSize(image);
        PixelLayout layout = PixelLimit.Resized(image, Whole(width), Whole(height), null);
        Func<RasterImage, PixelLayout, string, bool, RasterImage> resize = fills ? StandardResizer.Fill : StandardResizer.Resize;
        RasterImage result = ShrinkOnly && layout == image.Layout ? image : Await(Task.Run(() => resize(image, layout, Resampler.ToString(), Linear)));
        return result.After(new ImageStep(
            "Set-ImageSize",
            fills
                ? new StepWords("cropped and resized", $"Cropped and resized it to {layout.Width} × {layout.Height}.")
                : new StepWords("resized", $"Resized it to {layout.Width} × {layout.Height}."),
            ("Width", layout.Width), ("Height", layout.Height), ("Resampler", Resampler), ("Mode", fills ? Mode : null), ("Linear", Linear ? true : null)));

        static long Whole(double side) => Math.Max(1, (long)(side + 0.5));
    }

    private (double Width, double Height) FittedSize(RasterImage image)
    {
        double scale = Scale ?? Math.Min((Width ?? double.MaxValue) / image.Width, (Height ?? double.MaxValue) / image.Height);
        scale = ShrinkOnly ? Math.Min(1, scale) : scale;
        return (image.Width * scale, image.Height * scale);
    }

    private (double Width, double Height) FilledSize(RasterImage image)
    {
        (double width, double height) = (Width.GetValueOrDefault(), Height.GetValueOrDefault());
        double share = ShrinkOnly ? Math.Min(1, Math.Min(image.Width / width, image.Height / height)) : 1;
        return (width * share, height * share);
    }
}
