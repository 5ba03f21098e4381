<Objs Version="1.1.0.1" xmlns="http://schemas.microsoft.com/powershell/2004/04">
  <Obj RefId="0">
    <TN RefId="0">
      <T>ImpulseDenoise.Results.RepairResult</T>
      <T>System.Object</T>
    </TN>
    <ToString>ImpulseDenoise.Results.RepairResult</ToString>
    <Props>
      <S N="Name">speckled.png</S>
      <S N="Path">scans/speckled.png</S>
      <S N="Destination">clean/speckled.png</S>
      <S N="Status">Repaired</S>
      <S N="Model">SaltAndPepper</S>
      <Db N="Density">0.11384439359267734</Db>
      <I64 N="PixelsChanged">216</I64>
      <TS N="Elapsed">PT0.1217036S</TS>
      <Nil N="Backup" />
      <Db N="Confidence">1</Db>
      <S N="Suspected">None</S>
      <S N="Reason">About 11% of the pixels are stray black or white dots.</S>
      <S N="Checksum">xxh128-ce6021b46287bf389d019005c5687c39</S>
      <S N="OriginalChecksum">xxh128-109482750e4ecc370a3290e5603ee429</S>
    </Props>
  </Obj>
  <Obj RefId="1">
    <TNRef RefId="0" />
    <ToString>ImpulseDenoise.Results.RepairResult</ToString>
    <Props>
      <S N="Name">spotless.png</S>
      <S N="Path">scans/spotless.png</S>
      <S N="Destination">clean/spotless.png</S>
      <S N="Status">Unchanged</S>
      <S N="Model">None</S>
      <Db N="Density">0</Db>
      <I64 N="PixelsChanged">0</I64>
      <TS N="Elapsed">PT0.0283773S</TS>
      <Nil N="Backup" />
      <Db N="Confidence">0</Db>
      <S N="Suspected">None</S>
      <S N="Reason">Nothing stands out but the picture's own detail.</S>
      <Nil N="Checksum" />
      <Nil N="OriginalChecksum" />
    </Props>
  </Obj>
  <Obj RefId="2">
    <TNRef RefId="0" />
    <ToString>ImpulseDenoise.Results.RepairResult</ToString>
    <Props>
      <S N="Name">speckled.png</S>
      <S N="Path">in-place/speckled.png</S>
      <S N="Destination">in-place/speckled.png</S>
      <S N="Status">Repaired</S>
      <S N="Model">SaltAndPepper</S>
      <Db N="Density">0.11384439359267734</Db>
      <I64 N="PixelsChanged">216</I64>
      <TS N="Elapsed">PT0.0099348S</TS>
      <S N="Backup">in-place/speckled.png.bak</S>
      <Db N="Confidence">1</Db>
      <S N="Suspected">None</S>
      <S N="Reason">About 11% of the pixels are stray black or white dots.</S>
      <S N="Checksum">xxh128-ce6021b46287bf389d019005c5687c39</S>
      <S N="OriginalChecksum">xxh128-109482750e4ecc370a3290e5603ee429</S>
    </Props>
  </Obj>
</Objs>