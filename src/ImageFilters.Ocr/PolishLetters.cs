using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace ImageFilters.Ocr;

/// <summary>
/// The built-in model sees the marks of ą, ż and ł, but it has met them so seldom that it gives the plain letter. On a Polish page,
/// a correction of its last layer is added to the scores of these letters. tools/ImageFilters.OcrFitting fits it on drawn words.
/// </summary>
internal static class PolishLetters
{
    public const string Letters = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ";

    /// <summary>Only Polish has these, and the model reads most of them. They are about 2.5% of its letters.</summary>
    private const string Telltales = "łńśŁŃŚ";

    /// <summary>A few Polish names on a page in another language stay below this share.</summary>
    private const double LeastTelltales = 0.007;

    /// <summary>Added to the letters' log chances. In an unknown font, marks are missed far more often than they are imagined.</summary>
    private const float Benefit = 3;

    /// <summary>For each letter, a weight for each of the last layer's inputs, and a bias.</summary>
    private static readonly Lazy<float[]> Weights = new(() =>
    {
        using var bytes = new MemoryStream();
        typeof(PolishLetters).Assembly.GetManifestResourceStream("polish.bin")!.CopyTo(bytes);
        return MemoryMarshal.Cast<byte, float>(bytes.ToArray()).ToArray();
    });

    public static bool IsPolish(IEnumerable<Character> page) =>
        page.Select(character => Telltales.Contains(character.Text, StringComparison.Ordinal) ? 1 : 0)
            .DefaultIfEmpty().Average() > LeastTelltales;

    public static Character Correct(Character character) =>
        character with { Text = character.Evidence?.Best(Weights.Value) ?? character.Text };

    /// <summary>What the network has seen at one character.</summary>
    /// <param name="Features">The last layer's inputs, and 1.</param>
    /// <param name="LogChances">Of each of the letters, and last of <paramref name="Other"/>.</param>
    /// <param name="Other">The likeliest character that is none of them.</param>
    internal sealed record Evidence(float[] Features, float[] LogChances, string Other)
    {
        public static Evidence Of(ReadOnlySpan<float> features, ReadOnlySpan<float> chances, string[] alphabet, int[] letterIndices)
        {
            // The first output stands for no character.
            float[] others = [0, .. chances[1..]];
            float[] own = Array.ConvertAll(letterIndices, index => others[index]);
            Array.ForEach(letterIndices, index => others[index] = 0);
            int other = TensorPrimitives.IndexOfMax(others);
            float[] logChances = [.. own.Append(others[other]).Select(chance => MathF.Log(chance + float.Epsilon))];
            return new([.. features, 1], logChances, alphabet[other]);
        }

        public string Best(float[] weights)
        {
            float[] scores = Scores(weights);
            scores[^1] -= Benefit;
            return TensorPrimitives.IndexOfMax(scores) is var best && best < Letters.Length ? $"{Letters[best]}" : Other;
        }

        public float[] Scores(float[] weights) => [.. LogChances.Select((score, letter) => letter == Letters.Length
            ? score
            : score + TensorPrimitives.Dot(Features, weights.AsSpan(letter * Features.Length, Features.Length)))];
    }
}
