using System.Numerics;

namespace ImageFilters;

/// <summary>What Optimize-ImageTone found and did, for a picture's history.</summary>
internal static class ToneStep
{
    private const string Command = "Optimize-ImageTone";

    /// <summary>A smaller shift of the mean colour, on 0..1, is not called a cast.</summary>
    private const double LeastCast = 0.02;

    private static readonly string[] Hues = ["red", "yellow", "green", "cyan", "blue", "magenta"];

    /// <summary><paramref name="suspected"/> is a fault that was too doubtful or too slight to correct.</summary>
    public static ImageStep LeftAlone(ToneOptimizer options, ToneFinding? suspected)
    {
        string fault = suspected is DarkFinding ? "too dark" : "faded";
        StepWords words = (options.Strength, suspected) switch
        {
            (0, _) => new("left as it is", $"The strength was 0, so its tones were left as they were."),
            (_, null) => new("needed nothing", $"Found no clear fault in its exposure or its colours. It needed nothing."),
            _ => new("left as it is", $"It may be {fault}, but not clearly enough, so its tones were left as they were."),
        };
        return new ImageStep(Command, words, ("Found", options.Strength == 0 ? null : "Nothing"), ("Strength", options.Strength));
    }

    /// <summary>The picture's mean colour went from <paramref name="before"/> to <paramref name="after"/>.</summary>
    public static ImageStep Corrected(ToneOptimizer options, ToneFinding finding, bool keptColour, Vector3 before, Vector3 after)
    {
        (int was, int now) = (Level(Vector3.Dot(before, ToneSample.Luma)), Level(Vector3.Dot(after, ToneSample.Luma)));
        (int black, int white) = (Level(finding.Points.Black), Level(finding.Points.White));
        string? cast = finding is FadedFinding && !keptColour ? HueOf(before - after) : null;
        StepWords words = (finding, cast) switch
        {
            (DarkFinding, _) => new("brightened", $"Found it too dark, and raised its mean brightness from {was} to {now} of 255."),
            (_, null) => new(
                "contrast restored", $"Found it faded, with its levels between {black} and {white} of 255, and restored its contrast."),
            _ => new("colours restored", $"Found it faded or tinted, with a {cast} cast, and restored its colours and its contrast."),
        };
        return new ImageStep(
            Command,
            words,
            ("Found", finding.Name), ("Cast", cast), ("Certainty", Math.Round(finding.Certainty, 2)),
            ("BlackPoint", black), ("WhitePoint", white), ("BrightnessBefore", was), ("BrightnessAfter", now),
            ("Strength", options.Strength), ("KeepColor", keptColour), ("Force", options.Force));
    }

    private static int Level(double share) => (int)Math.Round(255 * share);

    /// <summary>Null for a colour that is nearly grey.</summary>
    private static string? HueOf(Vector3 colour)
    {
        Vector2 chroma = SurfaceColours.ChromaOf(colour);
        double turns = Math.Atan2(chroma.Y, chroma.X) / Math.Tau + 1;
        return chroma.Length() < LeastCast ? null : Hues[(int)Math.Round(turns * Hues.Length) % Hues.Length];
    }
}
