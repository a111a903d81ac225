namespace ImageFilters.Cmdlets;

/// <summary>Refuses a picture's bytes as a path, where PowerShell would make a file name of each.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NoBytesAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        WholeArraysAttribute.BytesOf(inputData) is not null || inputData is Stream or PSObject { BaseObject: Stream }
            ? throw new ArgumentTransformationMetadataException("It takes paths. Give bytes or a stream to -InputObject.")
            : inputData;
}
