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
        ("Sharpen", plan.Sharpening > 0 ? settings.Sharpen : 0.0),
        ("Scale", settings.Scale),
        ("JpegQuality", damage.JpegQuality));

    private static StepWords WordsFor(ImageDamage damage, RepairPlan plan, ImageRepairer settings)
    {
        string found = $"Found {damage.Findings}.", unsharpened = WhyNotSharpened(damage, settings);
        return (plan.Cleaning > 0, plan.Sharpening > 0) switch
        {
            (true, true) => new("cleaned and sharpened", $"{found} Cleaned and sharpened it."),
            (true, false) => new("cleaned", $"{found} Cleaned it.{unsharpened}"),
            (false, true) => new("sharpened", $"{found} Sharpened it."),
            _ when damage.NeedsRepair => new("left as it is", $"{found} Left it as it is, as the parameters asked.{unsharpened}"),
            _ when IsBlurred(damage) => new("left as it is", $"{found} Left it as it is.{unsharpened}"),
            _ => new("needed nothing", $"{found} It needed nothing.{unsharpened}"),
        };
    }

    private static bool IsBlurred(ImageDamage damage) => damage.Blur >= RepairPlan.VisibleBlur && !damage.IsTwoTone;

    /// <summary>A sentence with a space before it, or nothing where nobody would ask.</summary>
    private static string WhyNotSharpened(ImageDamage damage, ImageRepairer settings) => settings.Sharpen switch
    {
        0 => "",
        _ when IsBlurred(damage) => " It was not sharpened, since the shape of its blur is in doubt.",
        1 => "",
        _ => " It was not sharpened, since it is sharp already.",
    };
}
