namespace ImageFilters;

/// <summary>Tells what Repair-Image found and did: first that, and last what it left, with the reason.</summary>
internal static class RepairAccount
{
    public static ImageStep StepFor(ImageDamage damage, RepairPlan plan, ImageRepairer settings) => new(
        "Repair-Image",
        WordsFor(damage, plan, settings),
        ("Effort", settings.Effort),
        ("Content", damage.Content),
        ("Sigma", settings.Sigma ?? damage.Sigma),
        ("Denoise", plan.Cleaning > 0 ? settings.Denoise : 0.0),
        ("Blur", damage.Blur),
        ("Sharpen", plan.Sharpening > 0 || plan.Deblurring is not null ? settings.Sharpen : 0.0),
        ("Scale", settings.Scale),
        ("JpegQuality", damage.JpegQuality),
        ("Deblurred", plan.Deblurring is { } undone ? (undone.IsShake ? "Shake" : "Focus") : null))
    {
        UndoneBlur = plan.Deblurring is { } blur ? new(blur.Kernel, blur.IsShake) : null,
    };

    private static StepWords WordsFor(ImageDamage damage, RepairPlan plan, ImageRepairer settings)
    {
        string found = $"Found {damage.Findings}.", unsharpened = WhyNotSharpened(damage, settings);
        string cleaned = plan.Cleaning > 0 ? ", and cleaned it" : "";
        return (plan.Cleaning > 0, plan.Sharpening > 0) switch
        {
            _ when plan.Deblurring is { Verdict: BlurVerdict.Sure, IsShake: var isShake } =>
                new("deblurred", $"{found} Undid the {(isShake ? "shake" : "missed focus")}{cleaned}."),
            _ when plan.Deblurring is not null =>
                new("deblurred", $"{found} Undid a blur whose shape is in doubt{cleaned}. Look for ripples and doubled edges."),
            (true, true) => new("cleaned and sharpened", $"{found} Cleaned and sharpened it."),
            (true, false) => new("cleaned", $"{found} Cleaned it.{unsharpened}"),
            (false, true) => new("sharpened", $"{found} Sharpened it."),
            _ when damage.NeedsRepair => new("left as it is", $"{found} Left it as it is, as the parameters asked.{unsharpened}"),
            _ when IsBlurred(damage) => new("left as it is", $"{found} Left it as it is.{unsharpened}"),
            _ => new("needed nothing", $"{found} It needed nothing.{unsharpened}"),
        };
    }

    private static bool IsBlurred(ImageDamage damage) =>
        !damage.IsTwoTone && (damage.Blur >= RepairPlan.VisibleBlur || damage.BlurShape is { Verdict: BlurVerdict.InDoubt });

    /// <summary>A sentence with a space before it, or nothing where nobody would ask.</summary>
    private static string WhyNotSharpened(ImageDamage damage, ImageRepairer settings) => settings.Sharpen switch
    {
        0 => "",
        _ when IsBlurred(damage) => damage.BlurShape?.Verdict switch
        {
            BlurVerdict.PartlySharp => " Its blur was kept, since a part of it is sharp.",
            BlurVerdict.InDoubt => " Its blur was kept, since the blur's shape is in doubt; -Force tries anyway.",
            _ => " Its blur was kept, since the blur's shape could not be found.",
        },
        1 => "",
        _ => " It was not sharpened, since it is sharp already.",
    };
}
