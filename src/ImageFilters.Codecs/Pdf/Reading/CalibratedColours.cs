using System.Numerics;

namespace ImageFilters.Codecs;

/// <summary>The colour spaces CalGray and CalRGB (ISO 32000-1, 8.6.5), where they are not sRGB.</summary>
/// <param name="Gamma">Of each component.</param>
/// <param name="ToLinearSrgb">From the components, once their gamma is applied.</param>
internal sealed record CalibratedColours(Vector3 Gamma, Matrix4x4 ToLinearSrgb)
{
    /// <summary>Writers round sRGB's numbers, and give a gamma of 2.2 or 2.222 for its curve.</summary>
    private const float MatrixTolerance = 0.02f, GammaTolerance = 0.05f, SrgbGamma = 2.2f;

    /// <summary>Null for a space that stands for sRGB.</summary>
    public static CalibratedColours? Of(PdfValue settings)
    {
        Vector3 gamma = settings["Gamma"].Numbers is [var red, var green, var blue]
            ? new Vector3((float)red, (float)green, (float)blue)
            : new Vector3((float)(settings["Gamma"].Number ?? 1));

        // Without a matrix the components would be X, Y and Z, which no writer means.
        Matrix4x4 matrix = settings["Matrix"].Numbers is { Length: 9 } primaries
            ? ProfileBuilder.ToSrgb([.. primaries.Chunk(3).Prepend(White(primaries)).SelectMany(Chromaticity)])
            : Matrix4x4.Identity;
        bool hasSrgbPrimaries = Enumerable.Range(0, 9)
            .All(at => Math.Abs(matrix[at / 3, at % 3] - Matrix4x4.Identity[at / 3, at % 3]) < MatrixTolerance);
        return hasSrgbPrimaries && (gamma - new Vector3(SrgbGamma)).Length() < GammaTolerance ? null : new CalibratedColours(gamma, matrix);

        static double[] White(double[] xyz) => [xyz[0] + xyz[3] + xyz[6], xyz[1] + xyz[4] + xyz[7], xyz[2] + xyz[5] + xyz[8]];

        static double[] Chromaticity(double[] xyz) => [xyz[0] / xyz.Sum(), xyz[1] / xyz.Sum()];
    }

    /// <summary>Both from 0 to 1.</summary>
    public Vector3 ToSrgb(Vector3 components)
    {
        var powers = new Vector3(MathF.Pow(components.X, Gamma.X), MathF.Pow(components.Y, Gamma.Y), MathF.Pow(components.Z, Gamma.Z));
        Vector3 light = Vector3.Clamp(Vector3.Transform(powers, ToLinearSrgb), Vector3.Zero, Vector3.One);
        return new Vector3(Encoded(light.X), Encoded(light.Y), Encoded(light.Z));

        static float Encoded(float share) => share <= 0.0031308f ? 12.92f * share : 1.055f * MathF.Pow(share, 1 / 2.4f) - 0.055f;
    }
}
