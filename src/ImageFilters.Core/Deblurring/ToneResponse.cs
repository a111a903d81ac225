using System.Numerics;

namespace ImageFilters;

/// <summary>
/// How a picture's levels stand for light, in which a blur adds up. Both run from 0 to 1. A camera's files are close to sRGB;
/// an instrument's, and a picture that was blurred by a program, are linear.
/// </summary>
/// <param name="Curvature">0 for linear levels, and 1 for sRGB.</param>
internal readonly record struct ToneResponse(float Curvature)
{
    /// <summary>From this level on, a pixel may be white with noise or JPEG damage on it.</summary>
    public const float ClippedLevel = 0.985f;

    /// <summary>A cubic that is within 0.005 of sRGB's curve, and whose slope is nowhere 0.</summary>
    private const float Linear = 0.045f, Square = 0.575f, Cube = 1 - Linear - Square;

    public static ToneResponse Srgb { get; } = new(1);

    public static ToneResponse Proportional { get; } = new(0);

    [MethodImpl(AggressiveInlining)]
    public Vector<float> Light(Vector<float> level) =>
        level + Curvature * level * (new Vector<float>(Linear - 1) + level * (new Vector<float>(Square) + level * Cube));

    /// <summary>The light that one more unit of level stands for.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector<float> Slope(Vector<float> level) =>
        Vector<float>.One + Curvature * (new Vector<float>(Linear - 1) + level * (new Vector<float>(2 * Square) + level * (3 * Cube)));

    /// <summary>The inverse of <see cref="Light"/>, by two of Newton's steps from the square root.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector<float> Level(Vector<float> light)
    {
        light = Vector.MaxNative(light, Vector<float>.Zero);
        Vector<float> level = Vector.SquareRoot(light);
        level -= (Light(level) - light) / Slope(level);
        return level - (Light(level) - light) / Slope(level);
    }
}
