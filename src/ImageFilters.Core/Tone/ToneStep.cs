using System.Numerics;

namespace ImageFilters;

/// <summary>What Optimize-ImageTone found and did, for a picture's history.</summary>
internal static class ToneStep
{
    private const string Command = "Optimize-ImageTone";

    /// <summary>A smaller shift of the mean colour, on 0..1, is not called a cast.</summary>
    private const double LeastCast = 0.02;

    private static readonly string[] Hues = ["red", "yellow", "green", "cyan", "blue", "magenta"];

    public static ImageStep LeftAlone(ToneOptimizer options)
    {
        string reason = options.Strength == 0 ? "The strength was 0" : "Found no clear fault in its exposure or its colours";
        return new ImageStep(
            Command,
            new StepWords("tones left as they were", $"{reason}, so its tones were left as they were."),
            ("Found", options.Strength == 0 ? null : "Nothing"), ("Strength", options.Strength));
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
            ("Strength", options.Strength), ("KeepColor", keptColour));
    }

    private static int Level(double share) => (int)Math.Round(255 * share);

    /// <summary>Null for a colour that is nearly grey.</summary>
    private static string? HueOf(Vector3 colour)
    {
        var plane = new Complex(colour.X - (colour.Y + colour.Z) / 2, Math.Sqrt(3) / 2 * (colour.Y - colour.Z));
        return plane.Magnitude < LeastCast ? null : Hues[(int)Math.Round(plane.Phase / Math.Tau * Hues.Length + Hues.Length) % Hues.Length];
    }
}
