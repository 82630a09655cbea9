<?xml version="1.0" encoding="UTF-8"?>
<!-- An order is packed by a background job and then approved by a person. -->
<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:flowable="http://flowable.org/bpmn"
             xmlns:camunda="http://camunda.org/schema/1.0/bpmn" targetNamespace="shop">
  <process id="order" isExecutable="true" camunda:historyTimeToLive="1">
    <startEvent id="start"/>
    <sequenceFlow id="toPack" sourceRef="start" targetRef="pack"/>
    <serviceTask id="pack" flowable:async="true" flowable:expression="${number + 1}" flowable:resultVariable="parcel"
                 camunda:asyncBefore="true" camunda:expression="${number + 1}" camunda:resultVariable="parcel"/>
    <sequenceFlow id="toApprove" sourceRef="pack" targetRef="approve"/>
    <userTask id="approve" name="Approve"/>
    <sequenceFlow id="toEnd" sourceRef="approve" targetRef="end"/>
    <endEvent id="end"/>
  </process>
</definitions>
