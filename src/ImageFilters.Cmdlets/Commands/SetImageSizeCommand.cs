using System.Drawing;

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

/// <summary>The part of a picture that <see cref="SizeMode.Fill"/> keeps.</summary>
public enum CropAnchor
{
    /// <summary>The faces that the metadata marks, else the part with skin and detail, else the middle.</summary>
    Auto,
    Center,
    Top,
    Bottom,
    Left,
    Right,
}

/// <summary>Makes pictures smaller or larger.</summary>
/// <remarks>
/// <para>Give the largest width and height that you want, in pixels, and each picture is resized to fit inside that box without being
/// stretched. Or give a factor with -Scale. It changes no file: pipe the result to Export-Image to save it.</para>
/// <para>For thumbnails of one exact size, add -Mode Fill. It crops each picture to the shape of the box, and keeps faces or the most
/// detailed part. Use -Anchor to choose the part yourself.</para>
/// <para>A picture that is smaller than the box is enlarged, unless you add -ShrinkOnly. To enlarge a photograph two to four times,
/// Repair-Image -Scale gives the sharpest result.</para>
/// <para>The DPI changes with the size, so the picture prints as large as before. Transparency is kept.</para>
/// </remarks>
/// <example>Make copies for the web, no larger than 1600 by 1200 pixels and without the place where they were taken.
/// <code>Set-ImageSize ./photos -Width 1600 -Height 1200 -ShrinkOnly | Export-Image -Destination ./web -Format Jpeg -RemoveLocation</code></example>
/// <example>Make square thumbnails, also without the location.
/// <code>Set-ImageSize ./photos -Width 96 -Height 96 -Mode Fill | Export-Image -Destination ./thumbnails -RemoveLocation</code></example>
/// <example>Cut a banner from the top of a picture.
/// <code>Set-ImageSize ./photos/coffee.png -Width 300 -Height 75 -Mode Fill -Anchor Top | Export-Image ./banner.png -RemoveLocation</code></example>
/// <example>Halve the width and the height of a picture.
/// <code>Set-ImageSize ./photos/coffee.png -Scale 0.5 | Export-Image ./half.png</code></example>
[Cmdlet(VerbsCommon.Set, "ImageSize", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class SetImageSizeCommand : ImageFilterCommand
{
    /// <summary>The width of the box, in pixels.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [Number(Pixels = true)]
    public int? Width { get; set; }

    /// <summary>The height of the box, in pixels.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [Number(Pixels = true)]
    public int? Height { get; set; }

    /// <summary>A factor instead of a box: 0.5 halves both sides.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1000.0)]
    [Number]
    public double? Scale { get; set; }

    /// <summary>
    /// How the new pixels are computed. The default, Lanczos, is sharp and suits photographs. NearestNeighbor keeps hard pixel edges.
    /// </summary>
    [Parameter]
    public Resampler Resampler { get; set; }

    /// <summary>
    /// Fit, the default, keeps the whole picture inside the box. Fill gives exactly the box, and crops what does not fit.
    /// </summary>
    [Parameter]
    public SizeMode Mode { get; set; }

    /// <summary>The part that -Mode Fill keeps. Auto, the default, keeps the faces that a camera or a photo manager has marked in the file.
    /// Without such marks it keeps the part with the most skin and detail, and of a plain picture the middle.
    /// Top and Bottom act like Center on a picture that is cropped at its sides, and so do Left and Right on one that is not.</summary>
    [Parameter]
    public CropAnchor Anchor { get; set; }

    /// <summary>Never enlarges: a picture that fits already is handed on as it is. With -Mode Fill, a picture that is too small is only
    /// cropped to the shape of the box.</summary>
    [Parameter]
    public SwitchParameter ShrinkOnly { get; set; }

    /// <summary>Keeps fine bright detail, such as stars or thin white lines, from getting darker as a picture shrinks.
    /// It averages the light itself instead of the stored values, and assumes that the picture is in sRGB, as most are.</summary>
    [Parameter]
    public SwitchParameter Linear { get; set; }

    private protected override string? Conflict => this switch
    {
        { Mode: SizeMode.Fill } and not { Width: not null, Height: not null, Scale: null } =>
            "-Mode Fill needs -Width and -Height, and no -Scale.",
        _ when (Scale is null) == (Width is null && Height is null) => "Give either -Scale, or a box with -Width, -Height or both.",
        { Mode: SizeMode.Fit, Anchor: not CropAnchor.Auto } => "-Anchor needs -Mode Fill, since nothing is cropped without it.",
        _ => null,
    };

    private protected override bool WarmsUp => false;

    private protected override RasterImage Apply(RasterImage image)
    {
        bool fills = Mode == SizeMode.Fill;
        (double width, double height) = fills ? FilledSize(image) : FittedSize(image);
        PixelLayout layout = PixelLimit.Resized(image, Whole(width), Whole(height), null);
        RasterImage result = ShrinkOnly && layout == image.Layout
            ? image
            : Await(Task.Run(() => StandardResizer.Resize(fills ? CropTo(layout, image) : image, layout, Resampler.ToString(), Linear)));
        StepWords words = (Fills: fills, IsSameSize: layout == image.Layout) switch
        {
            { IsSameSize: true } => new("left at its size", $"Left it at {layout.Width} × {layout.Height}."),
            { Fills: true } => new("cropped and resized", $"Cropped and resized it to {layout.Width} × {layout.Height}."),
            _ => new("resized", $"Resized it to {layout.Width} × {layout.Height}."),
        };
        return result.After(new ImageStep(
            "Set-ImageSize",
            words,
            ("Width", layout.Width), ("Height", layout.Height), ("Resampler", Resampler),
            ("Mode", fills ? Mode : null), ("Anchor", fills ? Anchor : null), ("Linear", Linear ? true : null)));

        static long Whole(double side) => Math.Max(1, (long)(side + 0.5));
    }

    /// <summary>The largest part of a picture that has the box's shape, at the anchor.</summary>
    private RasterImage CropTo(PixelLayout box, RasterImage image)
    {
        double scale = Math.Max((double)box.Width / image.Width, (double)box.Height / image.Height);
        var picture = new Size(image.Width, image.Height);
        var window = new Size(
            Math.Clamp((int)Math.Round(box.Width / scale), 1, image.Width),
            Math.Clamp((int)Math.Round(box.Height / scale), 1, image.Height));
        if (window == picture)
        {
            return image;
        }

        Size spare = picture - window;
        double position = (Anchor, IsVertical: spare.Height > 0) switch
        {
            (CropAnchor.Auto, _) when FaceRegions.Of(image) is [_, ..] faces => FaceFraming.FindPosition(faces, picture, window),
            (CropAnchor.Auto, _) => SubjectFinder.FindPosition(image, window),
            (CropAnchor.Top, true) or (CropAnchor.Left, false) => 0,
            (CropAnchor.Bottom, true) or (CropAnchor.Right, false) => 1,
            _ => 0.5,
        };
        return image.Cut((int)(position * spare.Width), (int)(position * spare.Height), window.Width, window.Height);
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
