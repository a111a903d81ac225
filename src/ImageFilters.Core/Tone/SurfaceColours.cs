using System.Numerics;

namespace ImageFilters;

/// <summary>The tone model's features of a picture's surfaces, which it takes from <see cref="ToneSample.Blocks"/>.</summary>
internal static class SurfaceColours
{
    private const int Side = ToneSample.BlocksAcross, Hues = 8;

    /// <summary>A colour's hue as an angle, from red through yellow, and its strength as a length.</summary>
    public static Vector2 ChromaOf(Vector3 colour) => new(colour.X - (colour.Y + colour.Z) / 2, 0.866f * (colour.Y - colour.Z));

    /// <summary>
    /// Shading moves a surface's colour along a line through black, and fading lifts that black. So this says how far the steps between
    /// blocks miss the true black and the picture's own, in its shadows and in its lights, and how far they are from all having one colour.
    /// </summary>
    public static List<float> Shading(Vector3[] blocks, Vector3 low, Func<Vector3, Vector3> levelled)
    {
        Step[] steps =
        [
            .. Enumerable.Range(0, blocks.Length).Where(at => at % Side < Side - 1).Select(at => new Step(blocks[at], blocks[at + 1])),
            .. blocks.Zip(blocks.Skip(Side), (upper, lower) => new Step(upper, lower)),
        ];
        float[] lights = Array.ConvertAll(steps, step => Vector3.Sum(levelled(step.Middle)) / 3);
        List<float> features = [];
        foreach (Vector3 black in (Vector3[])[Vector3.Zero, low])
        {
            Vector3[] misses = Array.ConvertAll(steps, step => step.Miss(black));
            AddMisses(misses, Array.ConvertAll(lights, light => (1 - light) * (1 - light)));
            AddMisses(misses, Array.ConvertAll(lights, light => light * light));
        }

        Vector3 allSteps = steps.Aggregate(Vector3.Zero, (sum, step) => sum + step.Rise);
        float total = Vector3.Sum(allSteps) + 0.001f;
        Vector3 colour = allSteps / total;
        float spread = steps.Sum(step => Vector3.Sum(Vector3.Abs(step.Rise - step.Size * colour))) / total;
        return [.. features, 10 * colour.X, 10 * colour.Z, MathF.Log(spread + 0.005f)];

        void AddMisses(Vector3[] misses, float[] weights)
        {
            (Vector4 sum, float sizes) = (default, 0.001f);
            for (int at = 0; at < steps.Length; at++)
            {
                sum += weights[at] * new Vector4(misses[at], Vector3.Sum(Vector3.Abs(misses[at])));
                sizes += weights[at] * steps[at].Size;
            }

            features.AddRange(10 * sum.X / sizes, 10 * sum.Z / sizes, MathF.Log(sum.W / sizes + 0.005f));
        }
    }

    /// <summary>How much there is of each hue and of grey, how strong the colours are, and how much they differ.</summary>
    public static float[] HuesOf(Vector3[] blocks)
    {
        Vector2[] chromas = Array.ConvertAll(blocks, block => ChromaOf(block) / (Vector3.Sum(block) / 3 + 0.15f));
        Vector2 mean = chromas.Aggregate(Vector2.Add) / chromas.Length;
        return
        [
            .. Enumerable.Range(0, Hues).Select(hue => ShareOf(new(MathF.Cos(MathF.Tau * hue / Hues), MathF.Sin(MathF.Tau * hue / Hues)))),
            chromas.Average(chroma => MathF.Exp(-20 * chroma.Length())),
            MathF.Log(chromas.Average(chroma => chroma.Length()) + 0.01f),
            MathF.Log(chromas.Average(chroma => Vector2.Distance(chroma, mean)) + 0.01f),
        ];

        float ShareOf(Vector2 hue) => MathF.Sqrt(chromas.Average(chroma => Math.Max(0, Vector2.Dot(chroma, hue) - 0.7f * chroma.Length())));
    }

    /// <summary>From the darker of two neighbouring blocks to the lighter.</summary>
    private readonly struct Step(Vector3 first, Vector3 second)
    {
        public Vector3 Rise { get; } = Vector3.Sum(second - first) < 0 ? first - second : second - first;

        public Vector3 Middle { get; } = (first + second) / 2;

        public float Size => Vector3.Sum(Rise);

        /// <summary>What is left of it after a step of the same size straight away from this black.</summary>
        public Vector3 Miss(Vector3 black)
        {
            Vector3 colour = Vector3.Max(Middle - black, Vector3.Zero) + new Vector3(0.01f);
            return Rise - Size * colour / Vector3.Sum(colour);
        }
    }
}
