using System.Numerics;

namespace ImageFilters;

/// <summary>
/// Checks what a correction of fading would make of a picture. The model can take a frame full of skin, sand or mist for a fault,
/// and is then as sure as of a real one. Its correction gives that away: skin turns grey or green, or a large area takes a new colour.
/// </summary>
internal static class Plausibility
{
    /// <summary>As shares of the picture: skin that counts, and areas that are large.</summary>
    private const double SkinArea = 0.1, TintedArea = 0.2, BlackenedArea = 0.2, ReversedArea = 1 / 3.0;

    /// <summary>
    /// As a share of what has the colour of skin. Under a real cast much else has it too, while the skin itself keeps it.
    /// </summary>
    private const double MostSpoiltSkin = 0.6;

    /// <summary>In degrees from red: the hues of skin, sand, wood and brick, and those beyond which they look green or purple.</summary>
    private const double ReddestSkin = 5, YellowestSkin = 42, Purple = -30, Green = 50;

    /// <summary>The saturation of skin, and that below which it looks grey.</summary>
    private const double PalestSkin = 0.18, DeepestSkin = 0.65, Ashen = 0.1;

    /// <summary>A colour's greatest channel, on 0..1: black, dark but not black, and light enough to tell for skin.</summary>
    private const double Black = 0.08, Dark = 0.15, DarkestSkin = 0.25;

    /// <summary>Strengths of colour, on 0..1: one that passes for grey, and one that is plainly a tint.</summary>
    private const double Grey = 0.03, Tint = 0.06;

    public static bool Holds(ToneSample sample, ToneTables correction)
    {
        (Vector3 Before, Vector3 After)[] blocks = Array.ConvertAll(sample.Blocks, block => (block, correction.Corrected(block)));
        double skin = ShareOf((before, _) => IsSkin(before)), spoiltSkin = ShareOf((before, after) => IsSkin(before) && IsSickly(after));
        return spoiltSkin <= Math.Max(SkinArea, MostSpoiltSkin * skin)
            && ShareOf((before, after) => StrengthOf(before) < Grey && StrengthOf(after) > Tint) <= TintedArea
            && ShareOf((before, after) => ValueOf(before) > Dark && ValueOf(after) < Black) <= BlackenedArea
            && ShareOf(IsReversed) <= ReversedArea;

        double ShareOf(Func<Vector3, Vector3, bool> holds) => blocks.Average(block => holds(block.Before, block.After) ? 1 : 0);
    }

    private static bool IsSkin(Vector3 colour) =>
        HueOf(colour) is > ReddestSkin and < YellowestSkin && SaturationOf(colour) is > PalestSkin and < DeepestSkin
        && ValueOf(colour) > DarkestSkin;

    private static bool IsSickly(Vector3 colour) => SaturationOf(colour) < Ashen || HueOf(colour) is < Purple or > Green;

    private static bool IsReversed(Vector3 before, Vector3 after) => Math.Min(StrengthOf(before), StrengthOf(after)) > Grey
        && Vector2.Dot(SurfaceColours.ChromaOf(before), SurfaceColours.ChromaOf(after)) < 0;

    private static float StrengthOf(Vector3 colour) => SurfaceColours.ChromaOf(colour).Length();

    private static float ValueOf(Vector3 colour) => Math.Max(colour.X, Math.Max(colour.Y, colour.Z));

    private static double SaturationOf(Vector3 colour) => 1 - Math.Min(colour.X, Math.Min(colour.Y, colour.Z)) / (ValueOf(colour) + 1e-6);

    private static double HueOf(Vector3 colour)
    {
        Vector2 chroma = SurfaceColours.ChromaOf(colour);
        return double.RadiansToDegrees(Math.Atan2(chroma.Y, chroma.X));
    }
}
