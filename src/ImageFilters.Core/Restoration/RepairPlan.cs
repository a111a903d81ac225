namespace ImageFilters;

/// <summary>What is to be done to a picture. Its levels are those of the picture when it fills its range.</summary>
internal sealed record RepairPlan
{
    /// <summary>In pixels. Undoing a narrower blur would not show.</summary>
    public const double VisibleBlur = 0.75;

    /// <summary>In doubt a picture is not sharpened, which would raise what is left of its noise.</summary>
    private const double SureOfBlur = 0.75;

    /// <summary>In levels. Removing weaker noise would not show.</summary>
    public const double VisibleSigma = 2;

    /// <summary>From this quality on, a JPEG with no noise or blur has nothing to gain that anyone would see.</summary>
    private const int FineQuality = 80;

    /// <summary>
    /// Where the gain would not show, the damage is no larger than the picture's own grain, and a restorer takes some of that with it.
    /// </summary>
    private const double ShareIfForced = 0.8;

    /// <summary>Below this there is only the rounding of 8-bit samples to remove.</summary>
    private const double LeastSigma = 0.5;

    /// <summary>A restorer sees too little to know the blur, and gives the detail for about a pixel of it.</summary>
    private const double DetailForAPixelOfBlur = 0.88;

    public required RestorationHints Hints { get; init; }

    /// <summary>The share that is made of the restorer's correction of noise and compression.</summary>
    public double Cleaning { get; init; }

    /// <summary>Over 1, the restorer is ordered to remove so many times what it finds.</summary>
    public double Surplus { get; init; } = 1;

    /// <summary>The factor on the restorer's detail.</summary>
    public double Sharpening { get; init; }

    /// <summary>The noise that can account for a move of the local tone.</summary>
    public double Noise { get; init; }

    /// <summary>
    /// Decides how finely the result is written. A JPEG whose noise or blur shows counts as no finer than one whose blocks show.
    /// </summary>
    public int? JpegQuality { get; init; }

    /// <summary>The shake or missed focus that is deconvolved, which takes the place of <see cref="Sharpening"/>.</summary>
    public BlurFinding? Deblurring { get; init; }

    public bool Restores => Cleaning > 0 || Sharpening > 0 || Deblurring is not null;

    public static RepairPlan For(ImageDamage damage, ImageRepairer settings)
    {
        Appearance seen = damage.Appearance;
        double? given = settings.Sigma * seen.Range.Gain;
        double? ordered = given * Math.Max(1, settings.Denoise);
        var hints = new RestorationHints(damage.Jpeg, given ?? seen.StretchedSigma, ordered ?? 0);
        BlurFinding? deblurring = settings.Sharpen > 0 && IsToBeUndone(damage, settings.Force) ? damage.BlurShape : null;
        double mildBlur = HasMildBlur(seen) && settings.Sharpen > 0 && deblurring is null ? seen.Blur : 0;
        bool isAskedFor = settings.Force || settings.AlwaysCleans || given is not null || settings.Denoise != 1 || settings.Scale > 1;
        bool wouldShow = deblurring is not null || WouldShow(damage, mildBlur);
        if (damage.IsTwoTone || !(isAskedFor || wouldShow))
        {
            return new() { Hints = hints };
        }

        bool isOrdered = given is not null || settings.Denoise > 1;
        double share = wouldShow || isOrdered ? 1 : ShareIfForced;
        return new()
        {
            Hints = hints,
            Cleaning = ordered < LeastSigma ? 0 : share * Math.Min(1, settings.Denoise),
            Surplus = given is null ? Math.Max(1, settings.Denoise) : 1,
            Noise = ordered ?? seen.SureSigma * Math.Max(1, settings.Denoise),
            JpegQuality = damage.Jpeg is { } jpeg ? Math.Min(jpeg.EffectiveQuality, wouldShow ? FineQuality : 100) : null,
            Deblurring = deblurring,
            Sharpening = mildBlur > 0 ? settings.Sharpen * DetailForAPixelOfBlur * double.Hypot(mildBlur, Appearance.OwnBlur) : 0,
        };
    }

    /// <summary>Forced, a shape that is in doubt is tried too, unless the blur is mild enough to be sharpened without one.</summary>
    private static bool IsToBeUndone(ImageDamage damage, bool isForced) =>
        damage.BlurShape is { } shape && (shape.Verdict == BlurVerdict.Sure || (isForced && !HasMildBlur(damage.Appearance)));

    private static bool WouldShow(ImageDamage damage, double mildBlur)
    {
        bool isNoisyOrSoft = damage.Appearance.StretchedSigma >= VisibleSigma || mildBlur >= VisibleBlur;
        return (isNoisyOrSoft && !damage.Appearance.IsTiny) || damage.Jpeg?.EffectiveQuality < FineQuality;
    }

    private static bool HasMildBlur(Appearance seen) =>
        seen is { ChanceOfMildBlur: >= SureOfBlur, IsShaken: false, Content: ImageContent.Photograph or ImageContent.Page };
}
