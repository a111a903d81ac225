namespace ImageFilters;

/// <summary>
/// Removes a picture's noise, grain and JPEG damage, undoes a mild blur, and enlarges it if asked.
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

    /// <summary>Restores the picture even where the gain would not show. So do a sigma, a scale, and another <see cref="Denoise"/> than 1.</summary>
    public bool Force { get; init; }

    /// <summary>The largest result. By default it is the limit that the picture was read under, or 250.</summary>
    public double? MaxMegapixels { get; init; }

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

        var damage = ImageDamage.Measure(image, parallel);
        var plan = RepairPlan.For(damage, this);
        ImageStep step = RepairAccount.StepFor(damage, plan, this);
        if (!plan.Restores && Scale == 1)
        {
            return image.After(step);
        }

        UsedRange range = damage.Appearance.Range;
        RasterImage source = range.Stretch(image);
        var check = ToneCheck.For(source, plan);
        RasterImage result = (plan.Restores ? Restorer.Restore(source, plan, Effort, check, parallel) : source).After(step);
        var enlarger = new BestNeighborResizer
        {
            Factor = Scale,
            Interpolation = Interpolation.Learned,
            MaxMegapixels = MaxMegapixels,
            Restores = Denoise > 0,
            Check = check,
        };
        return range.Shrink(Scale == 1 ? result : enlarger.Apply(result, parallel));
    }
}
