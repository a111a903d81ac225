namespace ImageFilters.Cmdlets;

/// <summary>Refuses a factor with a fraction, which PowerShell would round in silence.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class WholeFactorAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        LanguagePrimitives.TryConvertTo(inputData, out double factor) && double.IsFinite(factor) && !double.IsInteger(factor)
            ? throw new ArgumentTransformationMetadataException(
                FormattableString.Invariant($"It takes a whole number. For a factor of {factor}, use Set-ImageSize -Scale {factor}."))
            : inputData;
}
