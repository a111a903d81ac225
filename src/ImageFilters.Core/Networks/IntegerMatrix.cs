using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ImageFilters;

/// <summary>
/// A <see cref="Matrix"/> as 16-bit integers, laid out as <see cref="IntegerProduct"/> reads it: for each part, panels of 16 outputs.
/// A panel is its outputs' units, and then their weights for one pair of inputs after another.
/// </summary>
internal sealed unsafe class IntegerMatrix
{
    public const int Panel = 16;

    /// <summary>
    /// The greatest Euclidean lengths of a row of inputs and of an output's weights. By Cauchy-Schwarz their product bounds every sum,
    /// so none overflows 32 bits, whatever the picture. They leave room for rounding.
    /// </summary>
    public const float InputLength = 32_700, WeightLength = 65_000;

    private readonly Matrix storage;

    public IntegerMatrix(Matrix weights, int parts)
    {
        int inputs = weights.Inputs / parts;
        (Depth, Outputs) = (Tile.RoundUp(inputs), weights.Outputs);
        storage = new Matrix(parts * (1 + Depth / 2), Outputs);
        float* panel = First;
        for (int part = 0; part < parts; part++)
        {
            for (int output = 0; output < Outputs; output += Panel, panel += PanelLength)
            {
                float* first = weights.First + part * inputs * Outputs + output;
                Quantise(first, inputs, panel);
                Quantise(first + Panel / 2, inputs, panel + Panel / 2);
            }
        }

        // The floats are read through a pointer, and nothing else may hold them.
        GC.KeepAlive(weights);
    }

    /// <summary>A part's inputs, padded to whole vectors.</summary>
    public int Depth { get; }

    public int Outputs { get; }

    public int PanelLength => Panel * (1 + Depth / 2);

    public float* First => storage.First;

    /// <summary>Eight outputs, each in the finest unit that fits.</summary>
    [MethodImpl(HotLoop)]
    private void Quantise(float* weights, int inputs, float* panel)
    {
        Vector256<float> squares = default, most = Vector256.Create(1e-20f);
        for (int input = 0; input < inputs; input++)
        {
            Vector256<float> weight = Vector256.Load(weights + input * Outputs);
            (squares, most) = (squares + weight * weight, Avx.Max(most, Vector256.Abs(weight)));
        }

        Vector256<float> unit = Avx.Max(Vector256.Sqrt(squares) / WeightLength, most / short.MaxValue), scale = Vector256<float>.One / unit;
        unit.Store(panel);
        for (int input = 0; input < inputs; input++)
        {
            // Packing two vectors of inputs exchanges the second and third four of them.
            int place = (input & ~12) | ((input & 4) << 1) | ((input & 8) >> 1);
            int* pairs = (int*)panel + Panel * (1 + place / 2);
            Vector256<int> whole = Avx.ConvertToVector256Int32(Vector256.Load(weights + input * Outputs) * scale);
            (Vector256.Load(pairs) | ((whole << 16) >>> (place % 2 == 0 ? 16 : 0))).Store(pairs);
        }
    }
}
