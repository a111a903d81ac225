using System.Numerics;
using System.Numerics.Tensors;
using Google.Protobuf;
using Microsoft.ML.OnnxRuntime;
using Onnx;
using SkiaSharp;

namespace ImageFilters.Ocr;

/// <summary>A character, with the middle of its column as a share of the line's length, and the chance that it is right.</summary>
internal readonly record struct Character(string Text, float Position, float Confidence)
{
    /// <summary>Only the built-in model gives it, and for no space.</summary>
    public PolishLetters.Evidence? Evidence { get; init; }

    public bool IsSpace => string.IsNullOrWhiteSpace(Text);
}

/// <param name="Characters">With the spaces.</param>
/// <param name="Coverage">The share of the print at which characters were read. The network skips letters that it lacks.</param>
internal sealed record Reading(List<Character> Characters, float Coverage)
{
    public float Confidence => Coverage * Characters.DefaultIfEmpty().Average(character => character.Confidence);
}

/// <summary>
/// Reads one line with PaddleOCR's recogniser. For each column of 8 pixels, the network gives the chance of each character and of none.
/// The text is the likeliest of each column, less repeats (greedy CTC decoding).
/// </summary>
internal sealed class LineReader : IDisposable
{
    private const int InputHeight = 48;

    /// <summary>How far a wide letter reaches from the column at which it is read.</summary>
    private const int CharacterReach = 20;

    /// <summary>
    /// The share of a box's height that is cut from its top and from its bottom, where the detector takes in other lines.
    /// </summary>
    private const float Trim = 0.08f;

    private readonly InferenceSession session;
    private readonly string[] alphabet;
    private readonly int[] polishLetters;

    public LineReader(ModelFiles files)
    {
        using SessionOptions options = Sessions.Options(threads: 1);
        ModelProto model = AffineFolding.Load(files.Recogniser);
        if (files.IsBuiltIn)
        {
            // A second output: what the last layer takes in.
            model.Graph.Output.Add(new ValueInfoProto { Name = model.Graph.Node.Last(node => node.OpType == "MatMul").Input[0] });
        }

        session = new InferenceSession(model.ToByteArray(), options);
        alphabet = ["", .. File.ReadLines(files.Dictionary), " "];
        polishLetters = files.IsBuiltIn ? [.. PolishLetters.Letters.Select(letter => Array.IndexOf(alphabet, $"{letter}"))] : [];
        if (session.OutputMetadata[session.OutputNames[0]].Dimensions is not [_, _, int outputs] || outputs != alphabet.Length)
        {
            session.Dispose();
            throw new InvalidDataException($"'{files.Dictionary}' is not the dictionary of '{files.Recogniser}'");
        }
    }

    public Reading Read(SKImage page, Matrix3x2 box, CancellationToken cancellation)
    {
        box = box.Part(0, Trim, 1, 1 - Trim);
        int width = Math.Max(InputHeight / 2, (int)(InputHeight * box.Length / box.Height));
        using SKBitmap cut = Boxes.Cut(page, box, width, InputHeight);
        using OrtValue input = OrtValue.CreateTensorValueFromMemory(InputOf(cut.GetPixelSpan()), [1, 3, InputHeight, width]);
        using var run = new RunOptions();
        using CancellationTokenRegistration stop = cancellation.Register(() => run.Terminate = true);
        using IDisposableReadOnlyCollection<OrtValue> outputs = session.Run(run, session.InputNames, [input], session.OutputNames);
        ReadOnlySpan<float> features = polishLetters.Length > 0 ? outputs[1].GetTensorDataAsSpan<float>() : [];
        List<Character> characters = Decode(outputs[0].GetTensorDataAsSpan<float>(), features);
        return new Reading(characters, CoverageOf(cut.GetPixelSpan(), width, characters));
    }

    public void Dispose() => session.Dispose();

    /// <summary>Three equal planes, from -1 to 1.</summary>
    private static float[] InputOf(ReadOnlySpan<byte> greys)
    {
        float[] planes = new float[3 * greys.Length];
        for (int index = 0; index < greys.Length; index++)
        {
            planes[index] = planes[index + greys.Length] = planes[index + 2 * greys.Length] = greys[index] / 127.5f - 1;
        }

        return planes;
    }

    /// <summary>Print is where the middle third of the line, which holds no underline, has over half of its greatest contrast.</summary>
    private static float CoverageOf(ReadOnlySpan<byte> greys, int width, List<Character> characters)
    {
        int[] contrast = new int[width];
        for (int x = 1; x < width; x++)
        {
            for (int at = InputHeight / 3 * width + x; at < 2 * InputHeight / 3 * width; at += width)
            {
                contrast[x] = Math.Max(contrast[x], Math.Abs(greys[at] - greys[at - 1]));
            }
        }

        int least = contrast.Max() / 2, print = contrast.Count(value => value > least);
        foreach (Character character in characters.Where(character => !character.IsSpace))
        {
            int middle = (int)(character.Position * width);
            contrast.AsSpan(Math.Max(0, middle - CharacterReach)..Math.Min(width, middle + CharacterReach)).Clear();
        }

        return 1 - contrast.Count(value => value > least) / Math.Max(1f, print);
    }

    private List<Character> Decode(ReadOnlySpan<float> chances, ReadOnlySpan<float> features)
    {
        List<Character> characters = [];
        int columns = chances.Length / alphabet.Length, depth = features.Length / columns;
        for (int column = 0, previous = 0; column < columns; column++)
        {
            ReadOnlySpan<float> chance = chances.Slice(column * alphabet.Length, alphabet.Length);
            int best = TensorPrimitives.IndexOfMax(chance);
            if (best != 0 && best != previous)
            {
                var character = new Character(alphabet[best], (column + 0.5f) / columns, chance[best]);
                characters.Add(depth == 0 || character.IsSpace ? character : character with
                {
                    Evidence = PolishLetters.Evidence.Of(features.Slice(column * depth, depth), chance, alphabet, polishLetters),
                });
            }

            previous = best;
        }

        return characters;
    }
}
