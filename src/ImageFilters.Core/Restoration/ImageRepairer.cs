namespace ImageFilters;

/// <summary>
/// Removes a picture's noise, grain and JPEG damage, undoes its blur, and enlarges it if asked.
/// It assesses the picture, decides on a plan, restores, and checks the result. A picture whose gain would not show is left as it is.
/// </summary>
public sealed record ImageRepairer
{
    public RepairEffort Effort { get; init; }

    /// <summary>A factor on the noise that is removed, from 0 to 5.</summary>
    public double Denoise { get; init; } = 1;

    /// <summary>A factor on the detail that is restored, from 0 to 5.</summary>
    public double Sharpen { get; init; } = 1;

    /// <summary>The noise, from 0 to 255; measured where it is not given.</summary>
    public double? Sigma { get; init; }

    /// <summary>From 1 to 4.</summary>
    public int Scale { get; init; } = 1;

    /// <summary>
    /// Restores the picture even where the gain would not show, as a sigma, a scale, and another <see cref="Denoise"/> than 1 do too.
    /// It alone also undoes a blur whose shape is in doubt.
    /// </summary>
    public bool Force { get; init; }

    /// <summary>The largest result. By default it is the limit that the picture was read under, or 250.</summary>
    public double? MaxMegapixels { get; init; }

    /// <summary>Cleans even where the gain would not show, but leaves a blur that is in doubt.</summary>
    internal bool AlwaysCleans { get; init; }

    /// <summary>Is told the share that is done of a deconvolution, on the caller's thread.</summary>
    internal Action<double>? Progress { get; init; }

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Denoise, 0, 5);
        Require.InRange(Sharpen, 0, 5);
        Require.InRange(Sigma, 0, 255);
        Require.InRange(Scale, 1, 4);
        if (Scale > 1)
        {
            PixelLimit.Resized(image, (long)image.Width * Scale, (long)image.Height * Scale, MaxMegapixels);
        }

        var damage = ImageDamage.Measure(image, seeksShape: Sharpen > 0, parallel);
        var plan = RepairPlan.For(damage, this);
        ImageStep step = RepairAccount.StepFor(damage, plan, this);
        if (!plan.Restores && Scale == 1)
        {
            return image.After(step);
        }

        UsedRange range = damage.Appearance.Range;
        RasterImage source = range.Stretch(image);
        var check = ToneCheck.For(source, plan);
        RasterImage restored = plan switch
        {
            { Deblurring: not null } => Restorer.Deblur(source, plan, this, parallel ?? new()),
            { Restores: true } => Restorer.Restore(source, plan, Effort, check, parallel),
            _ => source,
        };
        RasterImage result = restored.After(step);
        var enlarger = new BestNeighborResizer
        {
            Factor = Scale,
            Interpolation = Interpolation.Learned,
            MaxMegapixels = MaxMegapixels,
            Hints = HintsForEnlarger(source, damage, plan),
            Check = plan.Deblurring is null ? check : new ToneCheck(restored),
        };
        return range.Shrink(Scale == 1 ? result : enlarger.Apply(result, parallel));
    }

    /// <summary>
    /// Only a page gains by its original. From it the enlarger would take back some of an ordered cleaning or sharpening, and of a shake.
    /// </summary>
    private EnlargerHints HintsForEnlarger(RasterImage source, ImageDamage damage, RepairPlan plan)
    {
        bool isPage = Denoise > 0 && damage.Appearance.Content == ImageContent.Page;
        bool showsOriginal = isPage && Sigma is null && Denoise == 1 && Sharpen <= 1 && plan.Deblurring is null;
        return new(IsRestored: Denoise > 0, isPage, showsOriginal ? source : null);
    }
}
