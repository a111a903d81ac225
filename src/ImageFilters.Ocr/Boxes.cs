using System.Numerics;
using SkiaSharp;

namespace ImageFilters.Ocr;

/// <summary>A box is a map from the unit square onto a rectangle of the page, at any angle.</summary>
internal static class Boxes
{
    /// <summary>A cubic filter is sharper, but it skips pixels when it reduces by more than this.</summary>
    private const float MostCubicReduction = 1.5f;

    extension(Matrix3x2 box)
    {
        public Vector2 Centre => Vector2.Transform(new Vector2(0.5f), box);

        public float Length => box.X.Length();

        public float Height => box.Y.Length();

        /// <summary>Too tall for one upright character with its margin.</summary>
        public bool IsSideways => box.Height > 2 * box.Length;

        /// <summary>The same rectangle, for text that runs a quarter turn further clockwise.</summary>
        public Matrix3x2 Turned => Matrix3x2.Create(box.Y, -box.X, box.Translation + box.X);

        /// <summary>The sides are given as shares of the box.</summary>
        public Matrix3x2 Part(float left, float top, float right, float bottom) =>
            new Matrix3x2(right - left, 0, 0, bottom - top, left, top) * box;
    }

    /// <summary>What lies in a box, upright and at the given size. Beyond the page, its edge goes on.</summary>
    public static SKBitmap Cut(SKImage page, Matrix3x2 box, int width, int height)
    {
        Matrix3x2.Invert(Matrix3x2.CreateScale(1f / width, 1f / height) * box, out Matrix3x2 map);
        SKSamplingOptions sampling = box.Height > MostCubicReduction * height
            ? new(SKFilterMode.Linear, SKMipmapMode.Linear)
            : new(SKCubicResampler.CatmullRom);
        var matrix = new SKMatrix(map.M11, map.M21, map.M31, map.M12, map.M22, map.M32, 0, 0, 1);
        var cut = new SKBitmap(width, height, SKColorType.Gray8, SKAlphaType.Opaque);
        using SKShader shader = page.ToShader(SKShaderTileMode.Clamp, SKShaderTileMode.Clamp, sampling, matrix);
        using var paint = new SKPaint { Shader = shader };
        using var canvas = new SKCanvas(cut);
        canvas.DrawPaint(paint);
        return cut;
    }
}
