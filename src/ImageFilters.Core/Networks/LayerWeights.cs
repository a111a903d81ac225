using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>One convolution as the weights file has it: its weights by row, column, input and output.</summary>
internal sealed record LayerWeights(int Side, int Inputs, int Outputs, Half[] Weights, Half[] Biases)
{
    public static LayerWeights Read(BinaryReader file)
    {
        (int side, int inputs, int outputs) = (file.ReadInt32(), file.ReadInt32(), file.ReadInt32());
        return new(side, inputs, outputs, ReadHalves(side * side * inputs * outputs), ReadHalves(outputs));

        Half[] ReadHalves(int count)
        {
            var values = new Half[count];
            file.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
    }

    /// <summary>The weights of one tap from one input to every output.</summary>
    public ReadOnlySpan<Half> From(int tap, int input) => Weights.AsSpan((tap * Inputs + input) * Outputs, Outputs);
}
